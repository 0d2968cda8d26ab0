"""The `tables` argument of a Python query."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession


def as_tuples(frame: DataFrame) -> RDD[tuple[Any, ...]]:
    # Row objects are several times slower to pickle and to read from.
    return frame.rdd.map(tuple)


class Tables(Mapping[str, DataFrame]):
    """Each dataset as a DataFrame and as an RDD of tuples, read through its view."""

    def __init__(self, spark: SparkSession, names: Iterable[str]) -> None:
        self._spark = spark
        self._names = list(names)

    def __getitem__(self, name: str) -> DataFrame:
        return self._frame(name)

    def rdd(self, name: str) -> RDD[tuple[Any, ...]]:
        """Plain tuples, in the order of the dataset's columns."""
        return as_tuples(self._frame(name))

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def _frame(self, name: str) -> DataFrame:
        if name not in self._names:
            raise KeyError(f"no dataset {name}; there are {', '.join(self._names)}")
        # A new Dataset each time: an old one would bring its plan and its shuffle files.
        return self._spark.table(name)
