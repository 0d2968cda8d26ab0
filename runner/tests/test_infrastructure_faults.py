"""Faults that are not the user's may be retried."""

from pathlib import Path

import pytest
from harness import python, sql

from stagewatch_runner.diagnosis import lost_executor
from stagewatch_runner.errors import StageError
from stagewatch_runner.generate import run_generate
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


def test_a_worker_that_goes_with_its_executor_may_have_lacked_memory():
    lost = lost_executor("Executor 1 was lost: worker lost: 10.0.0.7:7078 got disassociated")
    assert lost.retryable
    assert "stack.spark.memoryOverhead" in lost.message


def test_storage_that_cannot_be_written(harness):
    obstacle = harness.new_path("file")
    obstacle.write_text("")
    with pytest.raises(StageError) as info:
        harness.query([], sql("SELECT 1"), output=str(obstacle / "results" / "output"))
    assert (info.value.reason, info.value.retryable) == ("StorageUnavailable", True)


needs_dev_full = pytest.mark.skipif(not Path("/dev/full").exists(), reason="Linux alone has it")

FILLING = """
    def fill(_=None):
        with open("/dev/full", "w") as file:
            file.write("x")

    def in_the_driver(spark, tables, params):
        fill()

    def in_an_executor(spark, tables, params):
        return spark.sparkContext.parallelize([1], 1).map(fill)

    def in_the_jvm(spark, tables, params):
        spark._jvm.java.io.FileOutputStream("/dev/full").write(1)

    def rows(rows, seed):
        yield ["n"]
"""


def assert_full(error):
    assert (error.reason, error.retryable) == ("StorageUnavailable", True)
    assert "No space left on device" in error.message
    assert "A disk is full" in error.message


@needs_dev_full
@pytest.mark.parametrize("function", ["in_the_driver", "in_an_executor", "in_the_jvm"])
def test_a_full_disk_is_not_blamed_on_a_query(harness, function):
    with pytest.raises(StageError) as info:
        harness.query([], python(f"job:{function}", "rdd"), code=harness.code(job=FILLING))
    assert_full(info.value)


@needs_dev_full
def test_a_full_disk_is_not_blamed_on_a_generator(harness, tmp_path):
    (tmp_path / "part.csv").symlink_to("/dev/full")
    output = str(harness.new_path("out"))
    dataset = {"name": "d", "function": "g:rows", "rows": 0, "seed": 1, "output": output}
    plan = {"code": harness.code(g=FILLING), "datasets": [{**dataset, "text": False}]}
    with pytest.raises(StageError) as info:
        run_generate(plan, harness.context.storage, harness.context.reporter, tmp_path)
    assert_full(info.value)


@needs_dev_full
def test_a_full_disk_under_hadoops_client(harness, tmp_path):
    (tmp_path / "file").symlink_to("/dev/full")
    with pytest.raises(StageError) as info:
        harness.context.storage.write_text(str(tmp_path / "file"), "x")
    assert_full(info.value)
