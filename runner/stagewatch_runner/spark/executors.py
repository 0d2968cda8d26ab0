"""Makes sure that the application has the executors that it asked for."""

from __future__ import annotations

import time
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import lost_executor
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SparkApplication
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.jvm import drain_listeners, scala_context, status_store, to_python

_POLL_SECONDS = 0.1


def await_executors(spark: SparkSession, application: SparkApplication, reporter: Reporter) -> None:
    wanted, patience = application["executors"], application["startTimeoutSeconds"]
    deadline = time.monotonic() + patience
    while (present := len(_active_ids(spark))) < wanted:
        if time.monotonic() > deadline or scala_context(spark).isStopped():
            message = f"Only {present} of {wanted} executors came within {patience:g} s."
            raise StageError("ExecutorsMissing", message, retryable=True)
        reporter.progress(f"Waiting for executors: {present} of {wanted}")
        time.sleep(_POLL_SECONDS)
    if wanted and scala_context(spark).listJars().nonEmpty():
        # An executor registers before it has fetched its jars. It ends a task only afterwards.
        slots = wanted * int(application["conf"].get("spark.executor.cores", "1"))
        spark.sparkContext._jsc.parallelize(list(range(slots)), slots).count()


class ExecutorRoster:
    """The executors that a fork starts on. Its timings count only while they stay the same."""

    def __init__(self, spark: SparkSession, wanted: int) -> None:
        self._spark = spark
        self._ids = _active_ids(spark)
        if len(self._ids) != wanted:
            message = f"The application has {len(self._ids)} executors instead of {wanted}."
            raise StageError("ExecutorsChanged", message, retryable=True)

    def check(self) -> None:
        if not self._ids:
            return  # A local application, in which the driver runs the tasks.
        present = _active_ids(self._spark)
        if lost := sorted(self._ids - present):
            reasons = {each["id"]: each.get("removeReason") for each in _executors(self._spark)}
            message = f"Executor {lost[0]} was lost: {reasons.get(lost[0]) or 'no reason given'}"
            raise lost_executor(message)
        if present != self._ids:
            message = "Another executor joined during the fork."
            raise StageError("ExecutorsChanged", message, retryable=True)


def _active_ids(spark: SparkSession) -> set[str]:
    # An executor has memory once its block manager has registered, and can then take tasks.
    return {
        each["id"]
        for each in _executors(spark)
        if each["isActive"] and each["id"] != "driver" and each["maxMemory"] > 0
    }


def _executors(spark: SparkSession) -> Any:
    drain_listeners(spark)
    return to_python(status_store(spark).executorList(False))
