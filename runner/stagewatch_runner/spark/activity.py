"""What Spark ran since some moment, read from its status stores, which work without the UI."""

from __future__ import annotations

import re
import time
from functools import cache
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import (
    doubles,
    drain_listeners,
    private_field,
    scala_context,
    scala_object,
    scala_session,
    status_store,
    to_python,
)
from stagewatch_runner.spark.operators import ExecutedPlan, from_graph

_COMPLETION_SECONDS = 5
_POLL_SECONDS = 0.002
_SCOPE = re.compile(r'^\s*label="(?!Stage \d)(.*)";|label="(PythonRDD) ', re.MULTILINE)


class StageActivity:
    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        self._first = self._next_id()

    def stages(self, summarize: bool) -> list[dict[str, Any]]:
        """As in Spark's REST API.

        `summarize` adds the median and greatest task, `taskSummary`, and what it ran, `scopes`.
        """
        drain_listeners(self._spark)
        store, quantiles = status_store(self._spark), doubles(0.5, 1.0)
        stages = []
        for stage_id in range(self._first, self._next_id()):
            # The store forgets the oldest of very many, and has nothing of a job without tasks.
            attempts = to_python(store.stageData(stage_id, False, None, False, quantiles))
            stage = max(attempts, key=lambda attempt: attempt["attemptId"], default=None)
            if stage and stage["numCompleteTasks"]:
                if summarize:
                    summary = store.taskSummary(stage_id, stage["attemptId"], quantiles)
                    stage["taskSummary"] = to_python(summary)
                    stage["scopes"] = self._scopes(stage_id)
                stages.append(stage)
        return stages

    def _scopes(self, stage_id: int) -> list[str]:
        graph = status_store(self._spark).operationGraphForStage(stage_id)
        drawing = _graph_printer().makeDotFile(graph)
        return [scope or rdd for scope, rdd in _SCOPE.findall(drawing)]

    def _next_id(self) -> int:
        scheduler, counter = _stage_counter(self._spark)
        return int(counter.get(scheduler))


@cache
def _graph_printer() -> Any:
    return scala_object("org.apache.spark.ui.scope.RDDOperationGraph")


@cache
def _stage_counter(spark: SparkSession) -> tuple[Any, Any]:
    scheduler = scala_context(spark).dagScheduler()
    return scheduler, private_field(scheduler, "nextStageId")


class SqlActivity:
    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        self._store = scala_session(spark).sharedState().statusStore()
        self._first = self._next_id()

    def plans(self) -> list[ExecutedPlan]:
        """The plans after adaptive execution, also those of writes and of inner actions."""
        return [
            ExecutedPlan(
                from_graph(
                    to_python(self._store.planGraph(execution)),
                    to_python(self._store.executionMetrics(execution)),
                ),
                entry.physicalPlanDescription(),
                to_python(entry.stages()),
            )
            for execution in range(self._first, self._next_id())
            if (entry := self._finished(execution)) is not None
        ]

    def _finished(self, execution: int) -> Any:
        # The store finishes an execution on a thread of its own, which draining does not await.
        deadline = time.monotonic() + _COMPLETION_SECONDS
        while (entry := self._store.execution(execution)).isDefined():
            if entry.get().completionTime().isDefined() or time.monotonic() > deadline:
                return entry.get()
            time.sleep(_POLL_SECONDS)
        return None

    def _next_id(self) -> int:
        drain_listeners(self._spark)
        retained = self._store.executionsCount()
        last = self._store.executionsList(max(retained - 1, 0), 1)
        return 0 if last.isEmpty() else int(last.head().executionId()) + 1
