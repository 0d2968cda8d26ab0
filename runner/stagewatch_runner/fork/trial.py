"""Runs one cell's query, each time from the same clean state."""

from __future__ import annotations

import gc
import re
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from pyspark.sql import DataFrame

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.fork.hints import with_hints
from stagewatch_runner.fork.metrics import Metrics, task_extremes, task_totals
from stagewatch_runner.fork.profile import Profile, StageRun, profile_of
from stagewatch_runner.fork.sinks import action_for, check_collected
from stagewatch_runner.fork.table_cache import CacheMiss, TableCache, TableUse, WatchedTables
from stagewatch_runner.fork.timeout import time_limit
from stagewatch_runner.fork.vectored_reads import vectored_reads
from stagewatch_runner.plan import CellPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.queries.forms import Query, load_query
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.activity import SqlActivity, StageActivity
from stagewatch_runner.spark.jvm import drain_listeners
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.spark.state import restoring_state
from stagewatch_runner.spark.views import Views
from stagewatch_runner.stage_context import StageContext

T = TypeVar("T")

# With this, each plan says why Comet left an operator to Spark.
_EXPLAIN_COMET = {"spark.sql.extendedExplainProviders": "org.apache.comet.ExtendedExplainInfo"}
_COMET_PLUGIN = "org.apache.spark.CometPlugin"
_VIEW = re.compile(r"View \(`(\w+)`")


@dataclass(frozen=True)
class Trial:
    build_seconds: float
    # By result.
    action_seconds: dict[str, float]
    metrics: Metrics
    # Only if it was inspected.
    plans: ExecutedPlans | None
    datasets: set[str]
    # The rows that the collect sink fetched.
    collected: list[Output]
    # By perf_counter: when the clock first started, and when it last stopped.
    started: float
    stopped: float
    # Only if it was inspected.
    profile: Profile | None = None

    @property
    def seconds(self) -> float:
        return self.build_seconds + sum(self.action_seconds.values())


@contextmanager
def open_cell(cell: CellPlan, datasets: Datasets, context: StageContext) -> Iterator[CellRunner]:
    """For a cell that runs alone. Its table cache lasts as long as the block."""
    with dropping_leftovers(context.spark):
        yield CellRunner(cell, datasets, context)


class CellRunner:
    """Its settings, views and cache are in force only during a call, so runners can take turns."""

    def __init__(self, cell: CellPlan, datasets: Datasets, context: StageContext) -> None:
        with settings(context.spark, cell["conf"]):
            frames = datasets.open(cell, cell["layout"])
            self._views = Views(context.spark, with_hints(frames, cell))
        self.cache = TableCache(context.spark, frames, cell["cache"])
        self._cell = cell
        self._context = context
        self._folders = datasets.folders_for(cell)
        self._trials = 0

    def trial(self, timeout_seconds: float, inspect: bool = True) -> Trial:
        """`inspect` also reads its plans and its tasks' extremes, as a first trial always does."""
        spark, is_first = self._context.spark, self._trials == 0
        timing = partial(self._time, timeout_seconds=timeout_seconds, inspect=inspect or is_first)
        # Explaining takes time, so later trials go without.
        explained = is_first and _COMET_PLUGIN in (spark.conf.get("spark.plugins", None) or "")
        with settings(spark, _EXPLAIN_COMET) if explained else nullcontext():
            return self._in_clean_state(timing)

    def read(self, reader: Callable[[Iterator[Output]], T]) -> T:
        """Builds the query as a trial does, but hands its outputs to `reader` instead of a sink."""

        def run(query: Query, tables: WatchedTables) -> T:
            outputs = query.build(self._context.spark, tables)
            return reader(map(self._after_cache_check, outputs))

        return self._in_clean_state(run)

    def _in_clean_state(self, run: Callable[[Query, WatchedTables], T]) -> T:
        spark = self._context.spark
        while True:
            try:
                with (
                    settings(spark, self._cell["conf"]),
                    self.cache.in_use(),
                    dropping_leftovers(spark),
                    restoring_state(spark),
                ):
                    query = load_query(self._cell, self._context, self._folders)
                    self._views.create()
                    return run(query, WatchedTables(spark, self._folders, self.cache))
            except CacheMiss as miss:
                self._fill_cache(miss.uses)

    def _fill_cache(self, uses: list[TableUse]) -> None:
        with (
            settings(self._context.spark, self._cell["conf"]),
            self.cache.in_use(),
            blaming("CacheFailed", f"Caching {uses[0].dataset}"),
        ):
            self.cache.fill(uses)

    def _time(
        self, query: Query, tables: WatchedTables, timeout_seconds: float, inspect: bool
    ) -> Trial:
        spark = self._context.spark
        stage_activity = StageActivity(spark)
        sql_activity = SqlActivity(spark) if inspect else None
        self._collect_garbage()
        drain_listeners(spark)  # Or they work off the clean-up on this trial's clock.
        with self._sink_folder() as folder, time_limit(spark, timeout_seconds):
            trial = self._clock(query.build(spark, tables), folder)

        stages = stage_activity.stages(summarize=inspect)
        trial = replace(trial, metrics=task_totals(stages), datasets=tables.used)
        if sql_activity is None:
            return trial
        plans = ExecutedPlans(sql_activity.plans(), self._folders, self.cache.frames)
        # Code that takes its rows through spark.sql(...).collect() shows its tables only now.
        self.cache.require(TableUse(name, False) for name in plans.datasets() - tables.used)
        runs = [StageRun.of(stage) for stage in stages if stage["taskSummary"]]
        uncounted = vectored_reads(trial.metrics["bytesRead"], runs, plans)
        return replace(
            trial,
            metrics=trial.metrics | task_extremes(stages, runs) | uncounted,
            plans=plans,
            datasets=tables.used | plans.datasets(),
            profile=profile_of(trial.seconds, runs, plans),
        )

    def _collect_garbage(self) -> None:
        """Collects the last trial's garbage now, so that the next trial is not timed doing so."""
        # PySpark and whatever the first trial imports stay, and need no search before every trial.
        is_settling = self._trials < 2
        if is_settling:
            gc.unfreeze()
        gc.collect()
        if is_settling:
            gc.freeze()
        self._trials += 1

    @contextmanager
    def _sink_folder(self) -> Iterator[str]:
        """Each trial writes to a new folder, which goes as soon as the clock has stopped."""
        folder = f"{self._context.storage.scratch}/sink/{uuid.uuid4().hex}"
        try:
            yield folder
        finally:
            if self._cell["sink"] not in ("collect", "noop"):
                self._context.storage.remove(folder)

    def _clock(self, outputs: Iterator[Output], sink_folder: str) -> Trial:
        spark, storage = self._context.spark, self._context.storage
        build_seconds = 0.0
        action_seconds: dict[str, float] = {}
        collected: list[Output] = []
        started = time.perf_counter()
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
        stopped = time.perf_counter()
        return Trial(build_seconds, action_seconds, {}, None, set(), collected, started, stopped)

    def _after_cache_check(self, output: Output) -> Output:
        """Tells the cache which datasets the plan reads as views, which `tables` cannot see."""
        if self.cache.enabled and isinstance(output.data, DataFrame):
            plan: Any = output.data._jdf.queryExecution().analyzed()
            views = {view.lower() for view in _VIEW.findall(plan.toString())}
            used = [name for name in self._folders if name.lower() in views]
            self.cache.require(TableUse(name, as_rdd=False) for name in used)
        return output


def _timed(call: Callable[[], T]) -> tuple[T, float]:
    start = time.perf_counter()
    value = call()
    return value, time.perf_counter() - start


def _with_rows(output: Output, rows: list[Any]) -> Output:
    check_collected(output, len(rows))
    if not isinstance(output.data, DataFrame):
        return replace(output, data=rows)
    plan = output.plan.copy()
    plan["columns"] = output.columns
    return replace(output, plan=plan, data=rows, origin=output.data)
