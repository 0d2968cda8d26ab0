"""Finds how two answers differ."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import islice

from pyspark import RDD, SparkContext

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.values import Row, close, exact_part, numbers_in

_ROWS_SHOWN = 5


@dataclass(frozen=True)
class Difference:
    what: str
    # Some rows that only one side has.
    expected: list[Row] = field(default_factory=list)
    actual: list[Row] = field(default_factory=list)


def compare(
    expected: Answer, actual: Answer, tolerance: float, context: SparkContext
) -> Difference | None:
    if expected.columns != actual.columns:
        return Difference(f"it has the columns {actual.columns} instead of {expected.columns}")
    floats = expected.float_columns | actual.float_columns
    if isinstance(expected.rows, list) and isinstance(actual.rows, list):
        return compare_rows(expected.rows, actual.rows, actual.ordered, floats, tolerance)
    what = _compare_summaries(expected, actual, floats, tolerance)
    if what is None:
        return None
    sides = expected.distributed(context), actual.distributed(context)
    return Difference(what, *_one_sided_rows(*sides, floats, tolerance))


def compare_rows(
    expected: list[Row], actual: list[Row], ordered: bool, floats: Collection[int], tolerance: float
) -> Difference | None:
    pairs = enumerate(zip(expected, actual))
    first = next((index for index, pair in pairs if not close(*pair, tolerance)), None)
    if first is None and len(expected) == len(actual):
        return None
    missing = list(islice(_unmatched(expected, actual, floats, tolerance), _ROWS_SHOWN))
    extra = list(islice(_unmatched(actual, expected, floats, tolerance), _ROWS_SHOWN))
    if missing or extra:
        return Difference(_other_rows(len(expected), len(actual)), missing, extra)
    if ordered and first is not None:
        what = f"it has the same rows in another order, from row {first + 1}"
        return Difference(what, [expected[first]], [actual[first]])
    return None


def _other_rows(expected: int, actual: int) -> str:
    if expected == actual:
        return f"some of its {actual:,} rows differ"
    return f"it has {actual:,} rows instead of {expected:,}"


def _unmatched(
    rows: list[Row], others: list[Row], floats: Collection[int], tolerance: float
) -> Iterator[Row]:
    """The rows that find no partner among `others`, each of which serves only once."""

    def numbers(row: Row) -> list[float]:
        return list(numbers_in([row[index] for index in sorted(floats)]))

    pools: defaultdict[str, deque[Row]] = defaultdict(deque)
    for other in sorted(others, key=numbers):
        pools[exact_part(other, floats)].append(other)
    for row in sorted(rows, key=numbers):
        pool, lead = pools[exact_part(row, floats)], numbers(row)[:1]
        # Both sides rise, so what is too small for this row is too small for the rest.
        while pool and (head := numbers(pool[0])[:1]) < lead and not close(head, lead, tolerance):
            pool.popleft()
        partner = next((i for i, other in enumerate(pool) if close(row, other, tolerance)), None)
        if partner is None:
            yield row
        else:
            del pool[partner]


def _compare_summaries(
    expected: Answer, actual: Answer, floats: frozenset[int], tolerance: float
) -> str | None:
    if expected.count != actual.count:
        return _other_rows(expected.count, actual.count)
    wanted, got = expected.summary(floats), actual.summary(floats)
    if wanted.bag_hash != got.bag_hash:
        return _other_rows(expected.count, actual.count)
    for column, sums in wanted.sums.items():
        if not sums.agrees_with(got.sums[column], tolerance):
            return f"the values of {actual.columns[column]} differ"
    if actual.ordered and wanted.sequence_hash != got.sequence_hash:
        return "it has the same rows in another order"
    return None


def _one_sided_rows(
    expected: RDD[Row], actual: RDD[Row], floats: Collection[int], tolerance: float
) -> tuple[list[Row], list[Row]]:
    """Examples for a difference that is already certain, so rounding may stand in for tolerance."""
    digits = max(1, round(-math.log10(max(tolerance, 1e-15))))

    def signed(rows: RDD[Row], sign: int) -> RDD[tuple[str, tuple[int, Row]]]:
        return rows.map(lambda row: (exact_part(row, floats, digits), (sign, row)))

    both = signed(expected, 1).union(signed(actual, -1))
    balances = both.reduceByKey(lambda a, b: (a[0] + b[0], a[1])).values()

    def surplus(sign: int) -> list[Row]:
        return [row for _, row in balances.filter(lambda b: b[0] * sign > 0).take(_ROWS_SHOWN)]

    return surplus(1), surplus(-1)
