"""A few figures that stand for any number of rows, however they are partitioned."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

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

    @classmethod
    def from_json(cls, saved: Any) -> Summary:
        sums = {int(column): Sums(*values) for column, values in saved["sums"].items()}
        return cls(**{**saved, "sums": sums})

    def followed_by(self, other: Summary) -> Summary:
        shifted = self.sequence_hash * pow(_BASE, other.count, _PRIME)
        return Summary(
            self.count + other.count,
            (self.bag_hash + other.bag_hash) % _PRIME,
            (shifted + other.sequence_hash) % _PRIME,
            {column: sums.plus(*other.sums[column]) for column, sums in self.sums.items()},
        )


def summarize(rows: Iterable[Row], float_columns: Collection[int]) -> Summary:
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
