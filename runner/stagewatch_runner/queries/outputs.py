"""What a query returns for one result, and its rows as plain tuples."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, Union

from pyspark import RDD
from pyspark.sql import DataFrame

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import ResultPlan
from stagewatch_runner.queries import shape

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
            return declared or self._columns_of_first_row(self.data)
        actual = self.data.columns
        if declared and list(map(str.lower, actual)) != list(map(str.lower, declared)):
            raise _wrong(self.name, f"has the columns {actual}, but declares {declared}")
        if len(set(actual)) < len(actual):
            raise _wrong(self.name, f"has columns of the same name: {actual}")
        return declared or actual

    def field_names(self) -> list[list[str]]:
        """For each column. Only a DataFrame tells them."""
        if self._frame is None:
            return [[] for _ in self.columns]
        return [shape.field_names(field.dataType) for field in self._frame.schema.fields]

    def sort_keys(self) -> list[int]:
        """Empty where the spec says whether order counts."""
        if self._frame is None or "ordered" in self.plan:
            return []
        return shape.sort_keys(self._frame)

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
        rows = self.data if isinstance(self.data, list) else self.data.toLocalIterator()
        return map(self.shaper(), rows)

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
