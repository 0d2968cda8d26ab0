"""A few figures that stand for any number of rows, however they are partitioned."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from stagewatch_runner.answers.values import Row, exact_part, numbers_in

_PRIME = 2**127 - 1
_BASE = 0x9E3779B97F4A7C15F39CC0605CEDC835 % _PRIME


@dataclass(frozen=True)
class Summary:
    count: int
    # The sum of the rows' hashes, and a polynomial of them that depends on their order.
    bag_hash: int
    sequence_hash: int
    # Of each inexact column's finite values.
    sums: dict[int, float]

    @classmethod
    def from_json(cls, saved: Any) -> Summary:
        sums = {int(column): total for column, total in saved["sums"].items()}
        return cls(**{**saved, "sums": sums})

    def followed_by(self, other: Summary) -> Summary:
        shifted = self.sequence_hash * pow(_BASE, other.count, _PRIME)
        return Summary(
            self.count + other.count,
            (self.bag_hash + other.bag_hash) % _PRIME,
            (shifted + other.sequence_hash) % _PRIME,
            {column: total + other.sums[column] for column, total in self.sums.items()},
        )


def summarize(rows: Iterable[Row], float_columns: Collection[int]) -> Summary:
    count = bag = sequence = 0
    sums = dict.fromkeys(sorted(float_columns), 0.0)
    for row in rows:
        text = exact_part(row, float_columns).encode()
        row_hash = int.from_bytes(hashlib.blake2b(text, digest_size=16).digest(), "big")
        count += 1
        bag += row_hash
        sequence = (sequence * _BASE + row_hash) % _PRIME
        for column in sums:
            for number in numbers_in(row[column]):
                sums[column] += number
    return Summary(count, bag % _PRIME, sequence, sums)
