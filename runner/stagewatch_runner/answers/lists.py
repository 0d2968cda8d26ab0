"""Holds two lists of rows against each other, on the driver."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Sequence

from stagewatch_runner.answers.values import Row, close, exact_part, numbers_in


def unmatched(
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


def first_misplaced(
    expected: list[Row], actual: list[Row], keys: Sequence[int], tolerance: float
) -> tuple[int, tuple[Row, Row]] | None:
    for place, (ours, theirs) in enumerate(zip(expected, actual)):
        if not all(close(ours[key], theirs[key], tolerance) for key in keys):
            return place, (ours, theirs)
    return None


def changed_columns(
    expected: list[Row], actual: list[Row], inexact: Collection[int], tolerance: float
) -> list[int]:
    def has_changed(index: int) -> bool:
        ours, theirs = ([[row[index]] for row in side] for side in (expected, actual))
        return any(unmatched(ours, theirs, [0] if index in inexact else [], tolerance))

    return list(filter(has_changed, range(len(expected[0]))))
