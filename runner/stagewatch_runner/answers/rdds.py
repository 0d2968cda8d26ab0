"""Holds the rows of two large RDDs against each other, in the executors' Python workers."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Collection, Sequence
from operator import itemgetter
from typing import Any

from pyspark import RDD, StorageLevel

from stagewatch_runner.answers.values import Row, close, exact_part, numbers_in

Pair = tuple[Row, Row]


def unpaired(
    expected: RDD[Row], actual: RDD[Row], inexact: Collection[int], tolerance: float, most: int
) -> list[Pair] | None:
    """Pairs off rows that are close, and returns the rest. None if more than `most` remain.

    Both sides are sorted alike. Noise makes a few neighbours swap, so what is left of one order is
    sorted again in another.
    """
    left = expected.count()
    while True:
        key = _sort_key(inexact, random.Random(left))
        pairs = side_by_side(expected.sortBy(key), actual.sortBy(key)).values()
        rest = pairs.filter(lambda pair: not close(*pair, tolerance))
        before, left = left, rest.persist(StorageLevel.DISK_ONLY).count()
        if left <= most:
            return rest.collect()
        if left > 0.9 * before:
            return None
        expected, actual = rest.keys(), rest.values()


def first_misplaced(
    expected: RDD[Row], actual: RDD[Row], keys: Sequence[int], tolerance: float
) -> tuple[int, Pair] | None:
    def is_misplaced(numbered: tuple[int, Pair]) -> bool:
        ours, theirs = numbered[1]
        return not all(close(ours[key], theirs[key], tolerance) for key in keys)

    found = side_by_side(expected, actual).filter(is_misplaced)
    return next(iter(found.takeOrdered(1, key=itemgetter(0))), None)


def one_sided_rows(
    expected: RDD[Row], actual: RDD[Row], inexact: Collection[int], tolerance: float, count: int
) -> tuple[list[Row], list[Row]]:
    """Examples for a difference that is already certain, so rounding may stand in for tolerance."""
    digits = max(1, round(-math.log10(max(tolerance, 1e-15))))

    def signed(rows: RDD[Row], sign: int) -> RDD[tuple[str, tuple[int, Row]]]:
        return rows.map(lambda row: (exact_part(row, inexact, digits), (sign, row)))

    both = signed(expected, 1).union(signed(actual, -1))
    balances = both.reduceByKey(lambda a, b: (a[0] + b[0], a[1])).values()

    def surplus(sign: int) -> list[Row]:
        return [row for _, row in balances.filter(lambda b: b[0] * sign > 0).take(count)]

    return surplus(1), surplus(-1)


def side_by_side(expected: RDD[Row], actual: RDD[Row]) -> RDD[tuple[int, Pair]]:
    def numbered(rows: RDD[Row]) -> RDD[tuple[int, Row]]:
        return rows.zipWithIndex().map(lambda each: (each[1], each[0]))

    return numbered(expected).join(numbered(actual))


def _sort_key(inexact: Collection[int], rng: random.Random) -> Callable[[Row], Any]:
    """A weighted sum of a row's numbers, since a tie in one of them would leave noise to decide."""
    columns, weights = sorted(inexact), [rng.uniform(1, 2) for _ in range(61)]

    def key(row: Row) -> tuple[str, float]:
        numbers = enumerate(numbers_in([row[index] for index in columns]))
        total = sum(weights[at % len(weights)] * _log_scale(number) for at, number in numbers)
        return exact_part(row, columns), total

    return key


def _log_scale(number: float) -> float:
    """Rises with the number, and makes relative noise count alike at every size."""
    return math.copysign(math.log(abs(number)) - math.log(5e-324), number) if number else 0.0
