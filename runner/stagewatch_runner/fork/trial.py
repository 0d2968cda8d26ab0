"""Runs one cell's query, each time from the same clean state."""

from __future__ import annotations

import gc
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from pyspark.sql import DataFrame

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.fork.evidence import Evidence
from stagewatch_runner.fork.hints import with_hints
from stagewatch_runner.fork.metrics import Metrics, task_metrics
from stagewatch_runner.fork.sinks import action_for, check_collected
from stagewatch_runner.fork.table_cache import CacheMiss, TableCache, TableUse, WatchedTables
from stagewatch_runner.fork.timeout import time_limit
from stagewatch_runner.plan import CellPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.queries.forms import Query, load_query
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.activity import Activity
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.stage_context import StageContext

T = TypeVar("T")

_VIEW = re.compile(r"View \(`(\w+)`")


@dataclass(frozen=True)
class Trial:
    build_seconds: float
    # By result.
    action_seconds: dict[str, float]
    metrics: Metrics
    evidence: Evidence
    datasets: set[str]
    # The rows that the collect sink fetched.
    collected: list[Output]

    @property
    def seconds(self) -> float:
        return self.build_seconds + sum(self.action_seconds.values())


@contextmanager
def open_cell(cell: CellPlan, datasets: Datasets, context: StageContext) -> Iterator[CellRunner]:
    """The cell's settings and table cache last as long as the block."""
    with settings(context.spark, cell["conf"]), dropping_leftovers(context.spark):
        yield CellRunner(cell, datasets, context)


class CellRunner:
    def __init__(self, cell: CellPlan, datasets: Datasets, context: StageContext) -> None:
        frames = datasets.open(cell["format"], cell["layout"])
        self.cache = TableCache(context.spark, frames, cell["cache"])
        self._cell = cell
        self._context = context
        self._folders = datasets.folders
        self._frames = with_hints(frames, cell)

    def trial(self, timeout_seconds: float) -> Trial:
        return self._in_clean_state(partial(self._time, timeout_seconds=timeout_seconds))

    def read(self, reader: Callable[[Iterator[Output]], T]) -> T:
        """Builds the query as a trial does, but hands its outputs to `reader` instead of a sink."""

        def run(query: Query, tables: WatchedTables) -> T:
            outputs = query.build(self._context.spark, tables)
            return reader(map(self._after_cache_check, outputs))

        return self._in_clean_state(run)

    def _in_clean_state(self, run: Callable[[Query, WatchedTables], T]) -> T:
        spark = self._context.spark
        self.cache.reset_if_damaged()
        while True:
            try:
                with settings(spark, {}), dropping_leftovers(spark):
                    query = load_query(self._cell, self._context.code)
                    return run(query, WatchedTables(spark, self._frames, self.cache))
            except CacheMiss as miss:
                with blaming("CacheFailed", f"Caching {miss.uses[0].dataset}"):
                    self.cache.fill(miss.uses)

    def _time(self, query: Query, tables: WatchedTables, timeout_seconds: float) -> Trial:
        """Each trial writes to a new folder, which goes as soon as the clock has stopped."""
        folder = f"{self._context.storage.scratch}/sink/{uuid.uuid4().hex}"
        try:
            return self._time_into(folder, query, tables, timeout_seconds)
        finally:
            self._context.storage.remove(folder)

    def _time_into(
        self, sink_folder: str, query: Query, tables: WatchedTables, timeout_seconds: float
    ) -> Trial:
        spark, storage = self._context.spark, self._context.storage
        activity = Activity(spark)
        gc.collect()  # Or the last trial's garbage is collected on this one's clock.

        build_seconds = 0.0
        action_seconds: dict[str, float] = {}
        collected: list[Output] = []
        outputs = query.build(spark, tables)
        with time_limit(spark, timeout_seconds):
            while True:
                output, seconds = _timed(lambda: next(outputs, None))
                build_seconds += seconds
                if output is None:
                    break
                self._after_cache_check(output)
                uri = storage.uri(f"{sink_folder}/{len(action_seconds)}")
                with output.blame():
                    action = action_for(spark, self._cell["sink"], output, uri)
                    rows, action_seconds[output.name] = _timed(action)
                if self._cell["sink"] == "collect":
                    collected.append(_with_rows(output, rows))

        evidence = Evidence(activity.plans(), self._folders, self.cache.frames)
        # Code that takes its rows through spark.sql(...).collect() shows its tables only now.
        self.cache.require(TableUse(name, False) for name in evidence.datasets() - tables.used)
        metrics = task_metrics(activity.stages())
        datasets = tables.used | evidence.datasets()
        return Trial(build_seconds, action_seconds, metrics, evidence, datasets, collected)

    def _after_cache_check(self, output: Output) -> Output:
        """SQL reads its tables as views, unseen by `tables`."""
        if self.cache.enabled and isinstance(output.data, DataFrame):
            plan: Any = output.data._jdf.queryExecution().analyzed()
            views = {view.lower() for view in _VIEW.findall(plan.toString())}
            used = [name for name in self._frames if name.lower() in views]
            self.cache.require(TableUse(name, as_rdd=False) for name in used)
        return output


def _timed(call: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    value = call()
    return value, time.perf_counter() - start


def _with_rows(output: Output, rows: list[Any]) -> Output:
    check_collected(output, len(rows))
    plan = output.plan.copy()
    if isinstance(output.data, DataFrame):
        plan["columns"] = output.columns
    return replace(output, plan=plan, data=rows)
