"""What a query returns for one result, and its rows as plain tuples."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Union

from pyspark import RDD
from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, DataType, MapType, StructType

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import ResultPlan
from stagewatch_runner.queries.ordering import Ordering, ordering_of
from stagewatch_runner.queries.plain import any_year, holds_calendar_interval, with_plain_types

Data = Union[DataFrame, "RDD[Any]", list[Any]]
Values = tuple[Any, ...]


@dataclass(frozen=True)
class Output:
    plan: ResultPlan
    data: Data
    # Spark is lazy, so the query's errors also arise wherever the rows are read.
    blame: Callable[[], AbstractContextManager[None]]
    # The DataFrame that `data` was collected from.
    origin: DataFrame | None = None

    @property
    def name(self) -> str:
        return self.plan["name"]

    @cached_property
    def columns(self) -> list[str]:
        declared = self.plan.get("columns")
        if not isinstance(self.data, DataFrame):
            return _distinct(declared or self._columns_of_first_row(self.data))
        actual = self.data.columns
        if declared and list(map(str.lower, actual)) != list(map(str.lower, declared)):
            raise _wrong(self.name, f"has the columns {actual}, but declares {declared}")
        return _distinct(declared or actual)

    def kept(self, ignored: Collection[str]) -> list[int]:
        """The positions of the columns that are not ignored."""
        left_out = {name.lower() for name in ignored}
        return [index for index, name in enumerate(self.columns) if name.lower() not in left_out]

    def writable(self) -> DataFrame:
        """Renames repeated columns and converts calendar intervals, since sinks take neither."""
        data = self.data
        assert isinstance(data, DataFrame)
        if holds_calendar_interval(data.schema):
            data = with_plain_types(data)
        return data if len(set(data.columns)) == len(data.columns) else data.toDF(*self.columns)

    def field_names(self) -> list[list[str]]:
        """The names of the struct fields inside each column. Only a DataFrame has any."""
        if self._frame is None:
            return [[] for _ in self.columns]
        return [_inner_names(field.dataType) for field in self._frame.schema.fields]

    def ordering(self) -> Ordering:
        """The order that the query's plan gives its rows, unless `ordered` overrules it."""
        if self._frame is None or self.plan.get("ordered"):
            return Ordering()
        found = ordering_of(self._frame)
        return replace(found, keys=(), has_hidden_keys=False) if "ordered" in self.plan else found

    @property
    def _frame(self) -> DataFrame | None:
        return self.data if isinstance(self.data, DataFrame) else self.origin

    @property
    def partition_columns(self) -> list[str] | None:
        wanted = self.plan.get("partitionBy", [])
        for name in wanted:
            if name.lower() not in map(str.lower, self.columns):
                raise _wrong(self.name, f"has no column {name} for partitionBy: {self.columns}")
        return wanted or None

    def rows(self) -> Iterator[Values]:
        """In order, with one partition at a time on the driver."""
        data = with_plain_types(self.data) if isinstance(self.data, DataFrame) else self.data
        with any_year():
            yield from map(
                self.shaper(), data if isinstance(data, list) else data.toLocalIterator()
            )

    def shaper(self) -> Callable[[Any], Values]:
        """A function from a row of `data` to its values. It can be sent to executors."""
        columns = self.columns
        return tuple if isinstance(self.data, DataFrame) else partial(_values, self.name, columns)

    def _columns_of_first_row(self, data: RDD[Any] | list[Any]) -> list[str]:
        first = data[:1] if isinstance(data, list) else data.take(1)
        names = _field_names(first[0]) if first else None
        if not names:
            raise _wrong(self.name, "has no column names of its own: declare its `columns`")
        return list(names)


def _distinct(names: Sequence[str]) -> list[str]:
    """A second `total` becomes `total_2`."""
    distinct: list[str] = []
    for name in names:
        new, number = name, 1
        while new in distinct or (number > 1 and new in names):
            number += 1
            new = f"{name}_{number}"
        distinct.append(new)
    return distinct


def _inner_names(kind: DataType) -> list[str]:
    """Of the structs inside a type, at any depth, as paths."""
    if isinstance(kind, ArrayType):
        return _inner_names(kind.elementType)
    if isinstance(kind, MapType):
        return _inner_names(kind.keyType) + _inner_names(kind.valueType)
    if not isinstance(kind, StructType):
        return []
    return [
        ".".join([field.name, *inner])
        for field in kind.fields
        for inner in [[path] for path in _inner_names(field.dataType)] or [[]]
    ]


def _field_names(row: Any) -> Sequence[str] | None:
    if isinstance(row, dict):
        return list(row)
    return getattr(row, "__fields__", None) or getattr(row, "_fields", None)


def _values(result: str, columns: list[str], row: Any) -> Values:
    if type(row) is not tuple:
        names = _field_names(row)
        if names and set(names) == set(columns):
            named = row if isinstance(row, dict) else dict(zip(names, row))
            return tuple(named[column] for column in columns)
        if isinstance(row, dict):
            raise _wrong(result, f"has a row with the keys {names}, but the columns {columns}")
        row = tuple(row) if isinstance(row, (tuple, list)) else (row,)
    if len(row) != len(columns):
        problem = f"has the {len(columns)} columns {columns}, but a row of {len(row)}: {row!r:.200}"
        raise _wrong(result, problem)
    return tuple(row)


def _wrong(result: str, problem: str) -> StageError:
    return StageError("WrongColumns", f"Result {result} {problem}.")
