"""One result's rows, made ready for comparison."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import reduce
from itertools import takewhile
from typing import Any, Union

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.sql import DataFrame

from stagewatch_runner.answers.summary import Summary, summarize
from stagewatch_runner.answers.values import Row, canonical, holds
from stagewatch_runner.queries.outputs import Output

# Up to here rows are compared on the driver; beyond it, on the executors.
MAX_LOCAL_ROWS = 50_000

Rows = Union[list[Row], "RDD[Row]"]


@dataclass(frozen=True)
class Answer:
    name: str
    ordered: bool
    columns: list[str]
    # The positions of the columns that hold a float anywhere.
    float_columns: frozenset[int]
    count: int
    rows: Rows
    # By the columns taken as floats. Each has cost a pass over the rows.
    summaries: dict[frozenset[int], Summary] = field(default_factory=dict)
    # Those that hold a decimal with a fraction. A digest hashes them as they are.
    decimal_columns: frozenset[int] = frozenset()
    # Of each column, the names inside it, where its type is known.
    fields: Sequence[list[str]] = ()
    # The positions of the columns that the query sorts by.
    sort_keys: Sequence[int] = ()

    @classmethod
    def of(cls, output: Output, ignored: Collection[str], like: Answer | None = None) -> Answer:
        """Executes the output once. A large one stays on the executors' disks.

        That pass also makes the summary which a comparison with `like` will most likely need.
        """
        shape = output.shaper()
        left_out = {name.lower() for name in ignored}
        kept = [index for index, name in enumerate(output.columns) if name.lower() not in left_out]
        columns = [output.columns[index] for index in kept]
        guess = like.float_columns if like and like.columns == columns else frozenset()

        def prepare(row: Any) -> Row:
            values = shape(row)
            return [canonical(values[index]) for index in kept]

        rows: Rows
        if isinstance(output.data, list):
            rows = [prepare(row) for row in output.data]
            surveys = [_survey(rows, guess)]
        else:
            rdd = output.data.rdd if isinstance(output.data, DataFrame) else output.data
            rows = rdd.map(prepare).persist(StorageLevel.DISK_ONLY)
            surveys = rows.mapPartitions(lambda part: [_survey(part, guess)]).collect()
        summary = reduce(Summary.followed_by, (each for each, _ in surveys), summarize([], guess))
        if summary.count <= MAX_LOCAL_ROWS and not isinstance(rows, list):
            rows = rows.collect()
        kinds = {each for _, found in surveys for each in found}
        fields = output.field_names()
        return cls(
            name=output.name,
            ordered=output.plan.get("ordered", False),
            columns=columns,
            float_columns=frozenset(index for index, kind in kinds if kind is float),
            count=summary.count,
            rows=rows,
            summaries={guess: summary},
            decimal_columns=frozenset(index for index, kind in kinds if kind is Decimal),
            fields=[fields[index] for index in kept],
            sort_keys=[kept.index(key) for key in takewhile(kept.__contains__, output.sort_keys())],
        )

    @property
    def inexact(self) -> frozenset[int]:
        return self.float_columns | self.decimal_columns

    def order_columns(self, other: Answer) -> Sequence[int]:
        """Those in which `other` must agree with this answer place by place."""
        if self.ordered:
            return range(len(self.columns))
        floats = self.float_columns | other.float_columns
        # Noise can break a tie in a float either way, so the keys after it decide nothing.
        last = next((at for at, key in enumerate(self.sort_keys) if key in floats), None)
        return self.sort_keys if last is None else self.sort_keys[: last + 1]

    def distributed(self, context: SparkContext) -> RDD[Row]:
        return context.parallelize(self.rows) if isinstance(self.rows, list) else self.rows

    def summary(self, floats: frozenset[int]) -> Summary:
        if floats not in self.summaries:
            if isinstance(self.rows, list):
                parts = [summarize(self.rows, floats)]
            else:
                parts = self.rows.mapPartitions(lambda rows: [summarize(rows, floats)]).collect()
            self.summaries[floats] = reduce(Summary.followed_by, parts)
        return self.summaries[floats]

    def digest(self) -> dict[str, object]:
        """As resultDigestSchema in operator/src/api/measurements.ts."""
        summary = self.summary(self.float_columns)
        totals = {self.columns[index]: total for index, total in summary.sums.items()}
        return {
            "name": self.name,
            "rows": summary.count,
            "hash": f"{summary.sequence_hash if self.ordered else summary.bag_hash:032x}",
            "sums": {column: _finite(total) for column, total in totals.items()},
        }


def _survey(rows: Iterable[Row], guess: frozenset[int]) -> tuple[Summary, set[tuple[int, type]]]:
    """The summary by the guessed float columns, and the columns that hold floats or decimals."""
    kinds: set[tuple[int, type]] = set()

    def noting_kinds() -> Iterator[Row]:
        for row in rows:
            for kind in (float, Decimal):
                kinds.update((index, kind) for index, value in enumerate(row) if holds(value, kind))
            yield row

    return summarize(noting_kinds(), guess), kinds


def _finite(total: float) -> float:
    """Finite values can overflow in sum, and a report holds no infinity."""
    return min(sys.float_info.max, max(-sys.float_info.max, total))
