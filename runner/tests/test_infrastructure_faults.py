"""Faults that are not the user's may be retried."""

import pytest
from harness import sql

from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.executors import await_executors


def test_missing_executors(harness, spark):
    application = {"executors": 2, "startTimeoutSeconds": 0.1}
    with pytest.raises(StageError, match="Only 0 of 2 executors") as info:
        await_executors(spark, application, harness.context.reporter)
    assert info.value.retryable


def test_a_fork_needs_exactly_its_executors(harness):
    with pytest.raises(StageError, match="0 executors instead of 1") as info:
        harness.fork([], [], spark={"executors": 1})
    assert info.value.retryable


def test_storage_that_cannot_be_written(harness):
    obstacle = harness.new_path("file")
    obstacle.write_text("")
    with pytest.raises(StageError) as info:
        harness.query([], sql("SELECT 1"), output=str(obstacle / "results" / "output"))
    assert (info.value.reason, info.value.retryable) == ("StorageUnavailable", True)
