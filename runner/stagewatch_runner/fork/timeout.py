"""Ends a trial that takes too long, wherever it is stuck."""

from __future__ import annotations

import signal
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import pyspark
from pyspark.sql import SparkSession

from stagewatch_runner.errors import Interruption, StageError
from stagewatch_runner.spark.jvm import java_class, scala_context, scala_session, to_python

# The alarm repeats, in case the user's code swallows it.
_REPEAT_SECONDS = 1.0
_CANCEL_SECONDS = 120
_POLL_SECONDS = 0.1


class TrialTimeout(Interruption):
    pass


@contextmanager
def time_limit(spark: SparkSession, seconds: float) -> Iterator[None]:
    """Raises TrialTimeout once no task of the block runs any more. For the main thread only.

    With 0 seconds there is no limit.
    A signal, unlike a watchdog thread, costs the trial nothing and also stops plain Python.
    """
    group = f"stagewatch-{uuid.uuid4().hex}"
    spark.sparkContext.setJobGroup(group, "Stagewatch trial", interruptOnCancel=True)
    expired = False

    def expire(*_: object) -> None:
        nonlocal expired
        expired = True
        raise TrialTimeout

    previous = signal.signal(signal.SIGALRM, expire)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds, _REPEAT_SECONDS)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
    except (TrialTimeout, Exception):
        if not expired:
            raise
    finally:
        signal.signal(signal.SIGALRM, previous)
        _cancel(spark, group)
    if expired:
        raise TrialTimeout


def _cancel(spark: SparkSession, group: str) -> None:
    """Cancels the group's tasks. An error or a success can leave some running too."""
    context = scala_context(spark)
    context.clearJobGroup()
    # An interrupted call costs Py4J its JVM thread, and the active session is per thread.
    java_class("org.apache.spark.sql.SparkSession").setActiveSession(scala_session(spark))
    if not pyspark.__version__.startswith("3."):
        context.cancelJobGroupAndFutureJobs(group)
    deadline = time.monotonic() + _CANCEL_SECONDS
    while _is_busy(spark):
        if time.monotonic() > deadline:
            raise StageError(
                "TrialNotCancelled",
                f"Tasks still ran {_CANCEL_SECONDS} s after their trial was cancelled, "
                "so no later timing could be trusted.",
            )
        context.cancelAllJobs()
        time.sleep(_POLL_SECONDS)


def _is_busy(spark: SparkSession) -> bool:
    scheduler, active_jobs = _schedulers(spark)
    return any(to_python(scheduler.runningTasksByExecutors()).values()) or active_jobs.nonEmpty()


@cache
def _schedulers(spark: SparkSession) -> tuple[Any, Any]:
    context = scala_context(spark)
    return context.taskScheduler(), context.dagScheduler().activeJobs()
