"""Time-outs, failures and sinks."""

import pytest
from harness import ORDERS, cell, python, result, sql

from stagewatch_runner.errors import StageError
from stagewatch_runner.fork import sinks
from stagewatch_runner.spark.jvm import drain_listeners

CODE = """
    import time

    def in_the_driver(spark, tables, params):
        while True:
            try:
                time.sleep(1000)
            except Exception:
                pass

    def in_a_worker(spark, tables, params):
        return spark.sparkContext.parallelize([1000], 1).map(time.sleep)

    def trivial(spark, tables, params):
        return [1]

    def orders(spark, tables, params):
        return tables.rdd("orders")
"""
ENDLESS = sql("SELECT max(xxhash64(id)) AS n FROM range(0, 1000000000000000, 1, 2)")


@pytest.fixture(scope="module")
def code(harness):
    return harness.code(q=CODE)


@pytest.mark.parametrize("form", [ENDLESS, python("q:in_the_driver"), python("q:in_a_worker")])
def test_a_trial_past_its_time_out_is_cancelled(harness, spark, code, form):
    shared = {"code": code, "results": [result(columns=["n"])]}
    cells = [cell("slow", form, **shared), cell("next", python("q:trivial"), **shared)]
    samples = harness.fork([], harness.checked(cells), trialTimeoutSeconds=1.5)
    assert (samples["slow"]["outcome"], samples["slow"]["trials"]) == ("TimedOut", [])
    assert samples["next"]["answer"][0]["rows"] == 1

    drain_listeners(spark)
    assert not spark.sparkContext.statusTracker().getActiveJobsIds()
    # A barrier stage starts only when every core is free.
    both_cores = spark.sparkContext.parallelize([1, 2], 2).barrier().mapPartitions(list)
    assert both_cores.collect() == [1, 2]


def test_a_failed_cell_ends_the_fork_or_is_recorded(harness):
    cells = [cell("bad", sql("SELECT typo")), cell("good", sql("SELECT 1"))]
    with pytest.raises(StageError) as info:
        harness.fork([], cells)
    assert (info.value.cell, info.value.retryable) == ("bad", False)

    bad, good = harness.fork([], cells, onCellFailure="continue").values()
    assert (bad["outcome"], bad["reason"]) == ("Failed", info.value.message)
    assert good["outcome"] == "Measured"


def test_collect_has_a_row_limit(harness, monkeypatch):
    monkeypatch.setattr(sinks, "MAX_COLLECTED_ROWS", 10)
    with pytest.raises(StageError, match=r"has 11 rows.*at most 10.*noop"):
        harness.fork([], [cell("cell", sql("SELECT * FROM range(11)"))])


@pytest.mark.parametrize("sink", ["noop", "csv", "parquet"])
def test_every_sink_consumes_all_rows_of_frames_and_rdds(harness, shop, code, sink):
    shared = {"code": code, "sink": sink, "results": [result(columns=["id", "product", "amount"])]}
    cells = [
        cell("sql", sql("TABLE orders"), **shared),
        cell("rdd", python("q:orders", "rdd"), **shared),
    ]
    for samples in harness.fork(shop, cells).values():
        assert samples["recordsRead"][0] >= len(ORDERS)
    assert not harness.scratch.exists()
