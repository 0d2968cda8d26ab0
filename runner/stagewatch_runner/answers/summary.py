"""A few figures that stand for any number of rows, however they are partitioned."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.values import Row, exact_part, numbers_in

_PRIME = 2**127 - 1
_BASE = 0x9E3779B97F4A7C15F39CC0605CEDC835 % _PRIME


class Sums(NamedTuple):
    """Of one float column's finite values."""

    plain: float = 0.0
    # Each value times a weight from its row's exact columns: it notices values in the wrong rows.
    weighted: float = 0.0
    # Rounding errors grow with this, also where the plain sum cancels out.
    magnitude: float = 0.0

    def plus(self, plain: float, weighted: float, magnitude: float) -> Sums:
        return Sums(self.plain + plain, self.weighted + weighted, self.magnitude + magnitude)

    def agrees_with(self, other: Sums, tolerance: float) -> bool:
        # Adding up has rounding errors of its own, even if all values are equal.
        slack = (tolerance + 1e-12) * max(self.magnitude, other.magnitude)
        pairs = ((self.plain, other.plain), (self.weighted, other.weighted))
        return not any(abs(ours - theirs) > slack for ours, theirs in pairs)


@dataclass(frozen=True)
class Summary:
    count: int
    # The sum of the rows' hashes, and a polynomial of them that depends on their order.
    bag_hash: int
    sequence_hash: int
    sums: dict[int, Sums]

    def followed_by(self, other: Summary) -> Summary:
        shifted = self.sequence_hash * pow(_BASE, other.count, _PRIME)
        return Summary(
            self.count + other.count,
            (self.bag_hash + other.bag_hash) % _PRIME,
            (shifted + other.sequence_hash) % _PRIME,
            {column: sums.plus(*other.sums[column]) for column, sums in self.sums.items()},
        )


def summarize(answer: Answer, float_columns: Collection[int]) -> Summary:
    if isinstance(answer.rows, list):
        return _summarize(answer.rows, float_columns)
    parts = answer.rows.mapPartitions(lambda rows: [_summarize(rows, float_columns)]).collect()
    return reduce(Summary.followed_by, parts)


def digest(answer: Answer) -> dict[str, object]:
    """As resultDigestSchema in operator/src/api/measurements.ts."""
    summary = summarize(answer, answer.float_columns)
    return {
        "name": answer.name,
        "rows": summary.count,
        "hash": f"{summary.sequence_hash if answer.ordered else summary.bag_hash:032x}",
        "sums": {
            answer.columns[index]: _finite(sums.plain) for index, sums in summary.sums.items()
        },
    }


def _summarize(rows: Iterable[Row], float_columns: Collection[int]) -> Summary:
    count = bag = sequence = 0
    sums = dict.fromkeys(sorted(float_columns), Sums())
    for row in rows:
        text = exact_part(row, float_columns).encode()
        row_hash = int.from_bytes(hashlib.blake2b(text, digest_size=16).digest(), "big")
        count += 1
        bag += row_hash
        sequence = (sequence * _BASE + row_hash) % _PRIME
        for column in sums:
            for number in numbers_in(row[column]):
                sums[column] = sums[column].plus(number, number * (row_hash / 2**128), abs(number))
    return Summary(count, bag % _PRIME, sequence, sums)


def _finite(total: float) -> float:
    """Finite values can overflow in sum, and a report holds no infinity."""
    return min(sys.float_info.max, max(-sys.float_info.max, total))
