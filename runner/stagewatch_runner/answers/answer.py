"""One result's rows, made ready for comparison."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, Union

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.sql import DataFrame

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

    @classmethod
    def of(cls, output: Output, ignored: Collection[str]) -> Answer:
        """Executes the output once. A large one stays on the executors' disks."""
        shape = output.shaper()
        kept = [index for index, name in enumerate(output.columns) if name not in ignored]

        def prepare(row: Any) -> Row:
            values = shape(row)
            return [canonical(values[index]) for index in kept]

        rows: Rows
        if isinstance(output.data, list):
            rows = [prepare(row) for row in output.data]
            surveys = [_survey(rows)]
        else:
            rdd = output.data.rdd if isinstance(output.data, DataFrame) else output.data
            rows = rdd.map(prepare).persist(StorageLevel.DISK_ONLY)
            surveys = rows.mapPartitions(lambda part: [_survey(part)]).collect()
        count = sum(size for size, _ in surveys)
        if count <= MAX_LOCAL_ROWS and not isinstance(rows, list):
            rows = rows.collect()
        floats = frozenset(index for _, found in surveys for index in found)
        columns = [output.columns[index] for index in kept]
        return cls(output.name, output.plan["ordered"], columns, floats, count, rows)

    def distributed(self, context: SparkContext) -> RDD[Row]:
        return context.parallelize(self.rows) if isinstance(self.rows, list) else self.rows


def _survey(rows: Iterable[Row]) -> tuple[int, set[int]]:
    count = 0
    floats: set[int] = set()
    for row in rows:
        count += 1
        floats.update(index for index, value in enumerate(row) if holds_float(value))
    return count, floats
