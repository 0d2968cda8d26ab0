"""One result's rows, made ready for comparison."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import reduce
from itertools import takewhile
from typing import Any, Union

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.sql import DataFrame
from pyspark.sql.types import DecimalType

from stagewatch_runner.answers.fingerprints import FLOATS
from stagewatch_runner.answers.frames import PLACE
from stagewatch_runner.answers.kinds import Scales, scales_in
from stagewatch_runner.answers.summary import Summary, summarize
from stagewatch_runner.answers.values import Row, canonical, holds, load
from stagewatch_runner.queries.ordering import Ordering
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.plain import any_year, holds_type

# Up to here rows are compared on the driver; beyond it, on the executors.
MAX_LOCAL_ROWS = 50_000

PythonRows = Union[list[Row], "RDD[Row]"]


@dataclass(frozen=True)
class StoredRdd:
    """It is opened for each use, since an RDD of files lasts no longer than its trial."""

    context: SparkContext
    uris: list[str]

    def open(self) -> RDD[Row]:
        return self.context.textFile(",".join(self.uris)).map(load)


@dataclass(frozen=True)
class Answer:
    name: str
    ordered: bool
    columns: list[str]
    # Of each column, the names inside it, where its type is known.
    fields: Sequence[list[str]] = ()
    # Of each column, the scales of its decimals, where its type is known.
    scales: Sequence[Scales] = ()
    # Of each column of a job's output, whose readers depend on them. A query's answer has none.
    types: Sequence[str] | None = None
    ordering: Ordering = field(default_factory=Ordering)
    count: int = 0
    # A DataFrame has its columns by position, and then PLACE.
    rows: PythonRows | StoredRdd | DataFrame = field(default_factory=list)
    # Where the rows of a large answer are stored.
    folder: str | None = None
    # The positions of the columns that hold a float anywhere.
    float_columns: frozenset[int] = frozenset()
    # Those that hold a decimal with a fraction.
    decimal_columns: frozenset[int] = frozenset()
    # By the columns taken as floats. Each has cost a pass over the rows.
    summaries: dict[frozenset[int], Summary] = field(default_factory=dict)

    @classmethod
    def described(cls, output: Output, ignored: Collection[str]) -> Answer:
        """Describes the output's columns and order, and leaves its rows unread."""
        kept, fields, ordering = output.kept(ignored), output.field_names(), output.ordering()
        keys = [kept.index(key) for key in takewhile(kept.__contains__, ordering.keys)]
        frame = output.data if isinstance(output.data, DataFrame) else output.origin
        typed = [] if frame is None else [frame.schema[index] for index in kept]
        return cls(
            name=output.name,
            ordered=output.plan.get("ordered", False),
            columns=[output.columns[index] for index in kept],
            fields=[fields[index] for index in kept],
            scales=[scales_in(each.dataType) for each in typed],
            ordering=replace(ordering, keys=keys),
        )

    @classmethod
    def of(cls, output: Output, ignored: Collection[str]) -> Answer:
        """Executes a list or RDD output once. A large answer stays on the executors."""
        shape, kept, data = output.shaper(), output.kept(ignored), output.data

        def prepare(row: Any) -> Row:
            values = shape(row)
            return [canonical(values[index]) for index in kept]

        answer = cls.described(output, ignored)
        if isinstance(data, RDD):
            return answer.with_rows(data.map(prepare).persist(StorageLevel.DISK_ONLY))
        assert isinstance(data, list)
        return answer.with_rows([prepare(row) for row in data])

    def with_rows(self, rows: PythonRows) -> Answer:
        guess = self.float_columns
        if isinstance(rows, list):
            surveys = [_survey(rows, guess)]
        else:
            surveys = rows.mapPartitions(lambda part: [_survey(part, guess)]).collect()
        summary = reduce(Summary.followed_by, (each for each, _ in surveys), summarize([], guess))
        if summary.count <= MAX_LOCAL_ROWS and not isinstance(rows, list):
            rows = rows.collect()
        kinds = {each for _, found in surveys for each in found}
        return replace(
            self,
            count=summary.count,
            rows=rows,
            float_columns=frozenset(index for index, kind in kinds if kind is float),
            decimal_columns=frozenset(index for index, kind in kinds if kind is Decimal),
            summaries={guess: summary},
        )

    def with_frame(self, frame: DataFrame) -> Answer:
        count = frame.count()
        if count <= MAX_LOCAL_ROWS:
            return self.with_rows(collected(frame))
        kinds = list(enumerate(field.dataType for field in frame.schema.fields))
        return replace(
            self,
            count=count,
            rows=frame,
            float_columns=frozenset(at for at, kind in kinds if holds_type(kind, FLOATS)),
            decimal_columns=frozenset(at for at, kind in kinds if holds_type(kind, DecimalType)),
        )

    @property
    def order_columns(self) -> Sequence[int]:
        """The columns in which another answer must agree with this one row by row."""
        return range(len(self.columns)) if self.ordered else self.ordering.keys

    def distributed(self, context: SparkContext) -> RDD[Row]:
        return context.parallelize(self.rows) if isinstance(self.rows, list) else self._rdd

    def summary(self, floats: frozenset[int]) -> Summary:
        if floats not in self.summaries:
            if isinstance(self.rows, list):
                parts = [summarize(self.rows, floats)]
            else:
                parts = self._rdd.mapPartitions(lambda rows: [summarize(rows, floats)]).collect()
            self.summaries[floats] = reduce(Summary.followed_by, parts)
        return self.summaries[floats]

    @property
    def _rdd(self) -> RDD[Row]:
        if isinstance(self.rows, DataFrame):
            return in_python(self.rows.orderBy(PLACE).drop(PLACE))
        assert not isinstance(self.rows, list)
        return self.rows.open() if isinstance(self.rows, StoredRdd) else self.rows


def collected(frame: DataFrame) -> list[Row]:
    """The rows of a stored answer, in their order."""
    with any_year():
        rows = frame.collect()
    return [canonical(row[:-1]) for row in sorted(rows, key=lambda row: row[-1])]


def in_python(frame: DataFrame) -> RDD[Row]:
    def converted(rows: Iterable[Any]) -> Iterator[Row]:
        with any_year():
            yield from map(canonical, rows)

    return frame.rdd.mapPartitions(converted)


def _survey(rows: Iterable[Row], guess: frozenset[int]) -> tuple[Summary, set[tuple[int, type]]]:
    """The summary by the guessed float columns, and the columns that hold floats or decimals."""
    kinds: set[tuple[int, type]] = set()

    def noting_kinds() -> Iterator[Row]:
        for row in rows:
            for kind in (float, Decimal):
                kinds.update((index, kind) for index, value in enumerate(row) if holds(value, kind))
            yield row

    return summarize(noting_kinds(), guess), kinds
