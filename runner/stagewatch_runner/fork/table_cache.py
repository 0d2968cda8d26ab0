"""The `cache` axis: persists just the tables that a cell's query reads.

Nobody knows which those are until the query asks for them, and a dry run would be a hidden
warm-up. So the first request for an uncached table abandons the trial, which starts again once
that table is cached.
"""

from __future__ import annotations

import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

from pyspark import RDD, StorageLevel
from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.queries.tables import Tables, as_tuples
from stagewatch_runner.spark.caches import cached_plans, persisted_rdds, unpersist


class TableUse(NamedTuple):
    dataset: str
    as_rdd: bool


class CacheMiss(BaseException):
    """Not an Exception, so that the user's code does not catch it."""

    def __init__(self, uses: list[TableUse]) -> None:
        self.uses = uses


class TableCache:
    """The cached tables of one cell. Queries find them only inside `in_use`."""

    def __init__(self, spark: SparkSession, frames: Mapping[str, DataFrame], level: str) -> None:
        self.enabled = level != "none"
        self.seconds = 0.0
        self.rdds: dict[str, RDD[tuple[Any, ...]]] = {}
        self.frames: set[str] = set()
        self.rdd_ids: set[int] = set()
        self._spark = spark
        self._sources = frames
        self._use_disk = level == "memory_and_disk"
        self._plans: Any = None

    @contextmanager
    def in_use(self) -> Iterator[None]:
        if not self.enabled:
            yield
            return
        # A query may unpersist its input, and the next trial must not pay for that.
        if self.rdd_ids - persisted_rdds(self._spark):
            uses = [TableUse(name, as_rdd=False) for name in sorted(self.frames)]
            uses += [TableUse(name, as_rdd=True) for name in self.rdds]
            self.release()
            raise CacheMiss(uses)
        visible = cached_plans(self._spark)
        outside = visible.get()
        if self._plans is not None:
            visible.set(self._plans)
        try:
            yield
        finally:
            visible.set(outside)

    def require(self, uses: Iterable[TableUse]) -> None:
        missing = [u for u in uses if u.dataset not in (self.rdds if u.as_rdd else self.frames)]
        if self.enabled and missing:
            raise CacheMiss(missing)

    def fill(self, uses: Iterable[TableUse]) -> None:
        """Caches the tables. Call it only inside `in_use`."""
        others = persisted_rdds(self._spark)
        start = time.perf_counter()
        try:
            for use in uses:
                self._persist(use)
            self.seconds += time.perf_counter() - start
        finally:
            self.rdd_ids |= persisted_rdds(self._spark) - others
            self._plans = cached_plans(self._spark).get()

    def release(self) -> None:
        """Drops the cached tables. Call it only outside `in_use`."""
        unpersist(self._spark, self.rdd_ids)
        self.rdds, self.frames, self.rdd_ids = {}, set(), set()
        self._plans, self.seconds = None, 0.0

    def _persist(self, use: TableUse) -> None:
        dataset, as_rdd = use
        frame = self._sources[dataset].select("*")
        # The levels of each API's own cache(): Python's rows are always kept pickled.
        level = StorageLevel(self._use_disk, True, False, deserialized=not as_rdd)
        if as_rdd:
            self.rdds[dataset] = as_tuples(frame).persist(level)
            self.rdds[dataset].count()
        else:
            self._sources[dataset].persist(level)
            frame.count()
            self.frames.add(dataset)


class WatchedTables(Tables):
    """Notes which datasets a Python query asks for, and serves them from the cache."""

    def __init__(self, spark: SparkSession, names: Iterable[str], cache: TableCache) -> None:
        super().__init__(spark, names)
        self.used: set[str] = set()
        self._cache = cache

    def __getitem__(self, name: str) -> DataFrame:
        self._note(TableUse(name, as_rdd=False))
        return super().__getitem__(name)

    def rdd(self, name: str) -> RDD[tuple[Any, ...]]:
        self._note(TableUse(name, as_rdd=True))
        return self._cache.rdds.get(name) or super().rdd(name)

    def _note(self, use: TableUse) -> None:
        if use.dataset in self:
            self.used.add(use.dataset)
            self._cache.require([use])
