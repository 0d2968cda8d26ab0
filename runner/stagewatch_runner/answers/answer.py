"""One result's rows, made ready for comparison."""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, Union

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.sql import DataFrame

from stagewatch_runner.answers.summary import Summary, summarize
from stagewatch_runner.answers.values import Row, canonical, holds_float
from stagewatch_runner.queries.outputs import Output

# Up to here rows are compared one by one on the driver; beyond it, by their summaries.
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

    @classmethod
    def of(cls, output: Output, ignored: Collection[str], like: Answer | None = None) -> Answer:
        """Executes the output once. A large one stays on the executors' disks.

        That pass also makes the summary which a comparison with `like` will most likely need.
        """
        shape = output.shaper()
        kept = [index for index, name in enumerate(output.columns) if name not in ignored]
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
        floats = frozenset(index for _, found in surveys for index in found)
        ordered = output.plan["ordered"]
        return cls(output.name, ordered, columns, floats, summary.count, rows, {guess: summary})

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
        totals = {self.columns[index]: sums.plain for index, sums in summary.sums.items()}
        return {
            "name": self.name,
            "rows": summary.count,
            "hash": f"{summary.sequence_hash if self.ordered else summary.bag_hash:032x}",
            "sums": {column: _finite(total) for column, total in totals.items()},
        }


def _survey(rows: Iterable[Row], guess: frozenset[int]) -> tuple[Summary, set[int]]:
    """The summary by the guessed float columns, and the real ones."""
    floats: set[int] = set()

    def noting_floats() -> Iterator[Row]:
        for row in rows:
            floats.update(index for index, value in enumerate(row) if holds_float(value))
            yield row

    return summarize(noting_floats(), guess), floats


def _finite(total: float) -> float:
    """Finite values can overflow in sum, and a report holds no infinity."""
    return min(sys.float_info.max, max(-sys.float_info.max, total))
