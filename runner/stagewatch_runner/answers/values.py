"""Rows in a form that is the same whichever API made them, and when two of them are equal."""

from __future__ import annotations

import json
import math
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from typing import Any

from stagewatch_runner.queries.encoding import scalar

# Of None, bool, int, float, Decimal, str, and lists of those.
Row = list[Any]

# The default tolerance. A user who sets a larger one allows more than noise.
NOISE = 1e-9
# However large the tolerance, a float that is this far from an exact number is another number.
HALF_A_CENT = 0.005
# Below this, noise all but never turns one whole float into another.
LARGEST_FLOAT_ID = 1e13

_NUMBER_TYPES = (int, float, Decimal)
_AS_THEY_ARE = (str, int, bool, type(None))


def canonical(value: Any) -> Any:
    """Structs, tuples and arrays become lists; sets and maps become sorted lists."""
    if type(value) in _AS_THEY_ARE:
        return value
    if isinstance(value, (list, tuple)):
        return [canonical(item) for item in value]
    if isinstance(value, (dict, set, frozenset)):
        return sorted(map(canonical, value.items() if isinstance(value, dict) else value), key=dump)
    simple = scalar(value)
    return simple + 0.0 if isinstance(simple, float) else simple  # -0.0 + 0.0 is 0.0


def holds(value: Any, kind: type) -> bool:
    if type(value) is list:
        return any(holds(item, kind) for item in value)
    return type(value) is kind


def numbers_in(value: Any) -> Iterator[float]:
    if type(value) is list:
        for item in value:
            yield from numbers_in(item)
    elif _is_finite_number(value):
        yield float(value)


def exact_part(row: Row, float_columns: Collection[int], digits: int = 0) -> str:
    """What must match exactly. The finite numbers of float columns count only to `digits`."""
    if not float_columns:
        return dump(row)
    return dump([_blurred(v, digits) if i in float_columns else v for i, v in enumerate(row)])


def close(left: Any, right: Any, tolerance: float) -> bool:
    if type(left) is list and type(right) is list:
        return len(left) == len(right) and all(close(a, b, tolerance) for a, b in zip(left, right))
    if type(left) not in _NUMBER_TYPES or type(right) not in _NUMBER_TYPES:
        return type(left) is type(right) and left == right
    if left == right or float not in (type(left), type(right)):
        return bool(left == right)
    if not math.isclose(left, right, rel_tol=tolerance):
        return math.isnan(left) and math.isnan(right)
    if type(left) is not type(right):
        return abs(Decimal(left) - Decimal(right)) < HALF_A_CENT
    # An ID or a time in milliseconds is so large that the tolerance would let its neighbours pass.
    return tolerance > NOISE or not (_may_be_id(left) and _may_be_id(right))


def with_sorted_arrays(value: Any) -> Any:
    if type(value) is not list:
        return value
    return sorted(map(with_sorted_arrays, value), key=dump)


def show(row: Sequence[Any]) -> str:
    return json.dumps(row, ensure_ascii=False, default=str)


def _blurred(value: Any, digits: int) -> Any:
    if type(value) is list:
        return [_blurred(item, digits) for item in value]
    if not _is_finite_number(value):
        return value
    return float(f"{float(value):.{digits}g}") if digits else 0


def _may_be_id(number: float) -> bool:
    return number.is_integer() and abs(number) < LARGEST_FLOAT_ID


def _is_finite_number(value: Any) -> bool:
    return type(value) in _NUMBER_TYPES and math.isfinite(value)


# JSON with NaN and Infinity, in which the only objects are decimals.
dump = json.JSONEncoder(separators=(",", ":"), default=lambda d: {"decimal": f"{d:f}"}).encode


def load(line: str) -> Row:
    row: Row = json.loads(line, object_hook=lambda tagged: Decimal(tagged["decimal"]))
    return row
