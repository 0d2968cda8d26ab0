"""What Spark ran since some moment, read from its status stores, which work without the UI."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import (
    doubles,
    drain_listeners,
    scala_context,
    scala_session,
    to_python,
)

_COMPLETION_SECONDS = 5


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


class Activity:
    def __init__(self, spark: SparkSession) -> None:
        drain_listeners(spark)
        self._spark = spark
        self._store = scala_context(spark).statusStore()
        self._sql_store = scala_session(spark).sharedState().statusStore()
        self._first_job = self._job_count()
        self._first_execution = self._execution_count()

    def stages(self) -> list[dict[str, Any]]:
        """As in Spark's REST API, with the median and greatest task under `taskSummary`."""
        drain_listeners(self._spark)
        stages = []
        for stage_id in sorted(self._stage_ids()):
            stage = to_python(self._store.lastStageAttempt(stage_id))
            if stage["numCompleteTasks"]:
                summary = self._store.taskSummary(stage_id, stage["attemptId"], doubles(0.5, 1.0))
                stages.append({**stage, "taskSummary": to_python(summary)})
        return stages

    def plans(self) -> list[ExecutedPlan]:
        """After adaptive execution, and also of writes and of actions inside the query."""
        drain_listeners(self._spark)
        return [
            ExecutedPlan(_roots(to_python(self._sql_store.planGraph(execution))), text)
            for execution in range(self._first_execution, self._execution_count())
            if (text := self._final_text(execution)) is not None
        ]

    def _stage_ids(self) -> set[int]:
        tracker = scala_context(self._spark).statusTracker()
        jobs = map(tracker.getJobInfo, range(self._first_job, self._job_count()))
        # The store forgets the oldest of very many, and has nothing of a job without tasks.
        ids = {
            stage for job in jobs if job.isDefined() for stage in to_python(job.get().stageIds())
        }
        return {stage for stage in ids if tracker.getStageInfo(stage).isDefined()}

    def _final_text(self, execution: int) -> str | None:
        # The store finishes an execution on a thread of its own, which draining does not await.
        deadline = time.monotonic() + _COMPLETION_SECONDS
        while (entry := self._sql_store.execution(execution)).isDefined():
            if entry.get().completionTime().isDefined() or time.monotonic() > deadline:
                return str(entry.get().physicalPlanDescription())
            time.sleep(0.01)
        return None

    def _job_count(self) -> int:
        return int(scala_context(self._spark).dagScheduler().numTotalJobs())

    def _execution_count(self) -> int:
        retained = self._sql_store.executionsCount()
        last = self._sql_store.executionsList(max(retained - 1, 0), 1)
        return 0 if last.isEmpty() else int(last.head().executionId()) + 1


def _roots(graph: Any) -> list[Operator]:
    # Whole-stage code generation groups operators in a node that has no edges itself.
    nodes = [inner for node in graph["nodes"] for inner in node.get("nodes", [node])]
    operators = {node["id"]: Operator(node["name"].strip(), node["desc"]) for node in nodes}
    for edge in graph["edges"]:
        operators[edge["toId"]].children.append(operators[edge["fromId"]])
    children = {edge["fromId"] for edge in graph["edges"]}
    return [operator for key, operator in operators.items() if key not in children]
