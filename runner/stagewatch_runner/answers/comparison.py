"""Finds how two answers differ."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from pyspark import RDD, SparkContext

from stagewatch_runner.answers import answer, large
from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.values import Row, close, exact_part, numbers_in

_ROWS_SHOWN = 5
# A difference within one of these may well be rounding.
_LOOSER_TOLERANCES = (1e-12, 1e-9, 1e-6, 1e-3)


@dataclass(frozen=True)
class Difference:
    what: str
    # Some rows that only one side has.
    expected: list[Row] = field(default_factory=list)
    actual: list[Row] = field(default_factory=list)


def compare(
    expected: Answer, actual: Answer, tolerance: float, context: SparkContext
) -> Difference | None:
    if what := compare_names(expected, actual):
        return Difference(what)
    if not (isinstance(expected.rows, list) and isinstance(actual.rows, list)):
        return _compare_large(expected, actual, tolerance, context)
    sides = (expected.rows, actual.rows)
    keys, inexact = expected.order_columns(actual), expected.inexact | actual.inexact
    difference = compare_rows(*sides, keys, inexact, tolerance)
    if difference is None or not inexact:
        return difference
    for looser in _LOOSER_TOLERANCES:
        if looser > tolerance and not compare_rows(*sides, keys, inexact, looser):
            advice = f"They agree if verify.relativeTolerance is {looser:g}"
            return replace(difference, what=f"{difference.what}. {advice}")
    return difference


def compare_names(expected: Answer, actual: Answer) -> str | None:
    if _lower(expected.columns) != _lower(actual.columns):
        return f"it has the columns {actual.columns} instead of {expected.columns}"
    for column, wanted, got in zip(actual.columns, expected.fields, actual.fields):
        if wanted and got and _lower(wanted) != _lower(got):
            return f"its column {column} has the fields {got} instead of {wanted}"
    return None


def compare_rows(
    expected: list[Row],
    actual: list[Row],
    keys: Sequence[int],
    inexact: Collection[int],
    tolerance: float,
) -> Difference | None:
    """The columns in `keys` must also agree place by place."""
    pairs = list(zip(expected, actual))
    if len(expected) == len(actual) and all(close(*pair, tolerance) for pair in pairs):
        return None
    missing = list(islice(_unmatched(expected, actual, inexact, tolerance), _ROWS_SHOWN))
    extra = list(islice(_unmatched(actual, expected, inexact, tolerance), _ROWS_SHOWN))
    if missing or extra:
        return Difference(_other_rows(len(expected), len(actual)), missing, extra)
    for place, (ours, theirs) in enumerate(pairs):
        if not all(close(ours[key], theirs[key], tolerance) for key in keys):
            return _other_order(place, (ours, theirs))
    return None


def _lower(names: Sequence[str]) -> list[str]:
    return [name.lower() for name in names]


def _other_order(place: int, pair: large.Pair) -> Difference:
    what = f"it has the same rows in another order, from row {place + 1}"
    return Difference(what, [pair[0]], [pair[1]])


def _other_rows(expected: int, actual: int) -> str:
    if expected == actual:
        return f"some of its {actual:,} rows differ"
    return f"it has {actual:,} rows instead of {expected:,}"


def _unmatched(
    rows: list[Row], others: list[Row], inexact: Collection[int], tolerance: float
) -> Iterator[Row]:
    """The rows that find no partner among `others`, each of which serves only once."""

    def numbers(row: Row) -> list[float]:
        return list(numbers_in([row[index] for index in sorted(inexact)]))

    pools: defaultdict[str, deque[Row]] = defaultdict(deque)
    for other in sorted(others, key=numbers):
        pools[exact_part(other, inexact)].append(other)
    for row in sorted(rows, key=numbers):
        pool, lead = pools[exact_part(row, inexact)], numbers(row)[:1]
        # Both sides rise, so what is too small for this row is too small for the rest.
        while pool and (head := numbers(pool[0])[:1]) < lead and not close(head, lead, tolerance):
            pool.popleft()
        partner = next((i for i, other in enumerate(pool) if close(row, other, tolerance)), None)
        if partner is None:
            yield row
        else:
            del pool[partner]


def _compare_large(
    expected: Answer, actual: Answer, tolerance: float, context: SparkContext
) -> Difference | None:
    """Hashes settle the common cases, so that rows are seldom sorted or joined."""
    inexact, keys = expected.inexact | actual.inexact, expected.order_columns(actual)
    sides = expected.distributed(context), actual.distributed(context)
    what = _other_rows(expected.count, actual.count)
    if expected.count != actual.count or (
        expected.summary(inexact).bag_hash != actual.summary(inexact).bag_hash
    ):
        return Difference(what, *large.one_sided_rows(*sides, inexact, tolerance, _ROWS_SHOWN))
    wanted, got = expected.summary(frozenset()), actual.summary(frozenset())
    if wanted.sequence_hash == got.sequence_hash:
        return None
    if wanted.bag_hash != got.bag_hash and (found := _strays(sides, inexact, tolerance)):
        return Difference(what, *found)
    misplaced = large.first_misplaced(*sides, keys, tolerance) if keys else None
    return _other_order(*misplaced) if misplaced else None


def _strays(
    sides: tuple[RDD[Row], RDD[Row]], inexact: Collection[int], tolerance: float
) -> tuple[list[Row], list[Row]] | None:
    """Rows of either side that the other has nothing close to."""
    rest = large.unpaired(*sides, inexact, tolerance, answer.MAX_LOCAL_ROWS)
    if rest is None:
        return large.one_sided_rows(*sides, inexact, tolerance, _ROWS_SHOWN)
    ours, theirs = [pair[0] for pair in rest], [pair[1] for pair in rest]
    difference = compare_rows(ours, theirs, (), inexact, tolerance)
    return (difference.expected, difference.actual) if difference else None
