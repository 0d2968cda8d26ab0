"""What Spark ran since some moment, read from its status stores, which work without the UI."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import (
    doubles,
    drain_listeners,
    private_field,
    scala_context,
    scala_session,
    status_store,
    to_python,
)

_COMPLETION_SECONDS = 5
_POLL_SECONDS = 0.002


@dataclass(eq=False)
class Operator:
    """A node of an executed plan. An exchange that is reused has several parents."""

    name: str
    description: str
    children: list[Operator] = field(default_factory=list)


@dataclass(frozen=True)
class ExecutedPlan:
    roots: list[Operator]
    text: str


class StageActivity:
    def __init__(self, spark: SparkSession) -> None:
        self._spark = spark
        self._first = self._next_id()

    def stages(self, summarize: bool) -> list[dict[str, Any]]:
        """As in Spark's REST API. `summarize` adds the median and greatest task: `taskSummary`."""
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
                stages.append(stage)
        return stages

    def _next_id(self) -> int:
        scheduler, counter = _stage_counter(self._spark)
        return int(counter.get(scheduler))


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
        """After adaptive execution, and also of writes and of actions inside the query."""
        return [
            ExecutedPlan(_roots(to_python(self._store.planGraph(execution))), text)
            for execution in range(self._first, self._next_id())
            if (text := self._final_text(execution)) is not None
        ]

    def _final_text(self, execution: int) -> str | None:
        # The store finishes an execution on a thread of its own, which draining does not await.
        deadline = time.monotonic() + _COMPLETION_SECONDS
        while (entry := self._store.execution(execution)).isDefined():
            if entry.get().completionTime().isDefined() or time.monotonic() > deadline:
                return str(entry.get().physicalPlanDescription())
            time.sleep(_POLL_SECONDS)
        return None

    def _next_id(self) -> int:
        drain_listeners(self._spark)
        retained = self._store.executionsCount()
        last = self._store.executionsList(max(retained - 1, 0), 1)
        return 0 if last.isEmpty() else int(last.head().executionId()) + 1


def _roots(graph: Any) -> list[Operator]:
    # Whole-stage code generation groups operators in a node that has no edges itself.
    nodes = [inner for node in graph["nodes"] for inner in node.get("nodes", [node])]
    operators = {node["id"]: Operator(node["name"].strip(), node["desc"]) for node in nodes}
    for edge in graph["edges"]:
        operators[edge["toId"]].children.append(operators[edge["fromId"]])
    children = {edge["fromId"] for edge in graph["edges"]}
    return [operator for key, operator in operators.items() if key not in children]
