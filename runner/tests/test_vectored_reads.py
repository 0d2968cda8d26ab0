"""Where Spark counts only a file's footer, the bytes read are given as bounds."""

import pytest
from harness import cell, python, result, sql

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.fork.vectored_reads import vectored_reads
from stagewatch_runner.spark.operators import ExecutedPlan, Operator

LONGEST = "SELECT max(length(receipt)) AS longest FROM receipts"
CODE = """
    def longest(spark, tables, params):
        return [(tables.rdd("receipts").map(lambda row: len(row[0])).max(),)]
"""


def measured(harness, folder, file_format, form, **changes):
    receipts = harness.spark.range(0, 20_000, 1, 1).selectExpr("sha2(string(id), 256) AS receipt")
    receipts.write.mode("overwrite").format(file_format).save(str(folder))
    table = harness.pin("receipts", folder.as_uri(), format=file_format)
    metrics = harness.fork([table], [cell("cell", form, **changes)])["cell"]["metrics"]
    return metrics, sum(file.stat().st_size for file in folder.glob("part-*"))


@pytest.mark.parametrize("file_format", ["parquet", "orc"])
def test_the_bounds_hold_a_columnar_file_that_is_read_whole(harness, tmp_path, file_format):
    metrics, size = measured(harness, tmp_path, file_format, sql(LONGEST))
    assert metrics["vectoredScans"] == 1
    assert metrics["bytesRead"] < size / 2
    assert metrics["bytesReadAtMost"] == pytest.approx(size, rel=0.1)


def test_a_text_file_is_counted_whole(harness, tmp_path):
    metrics, size = measured(harness, tmp_path, "json", sql(LONGEST))
    assert "vectoredScans" not in metrics
    assert metrics["bytesRead"] == pytest.approx(size, rel=0.1)


def test_the_count_of_rdd_code_is_marked_too(harness, tmp_path):
    changes = {"code": harness.code(q=CODE), "results": [result(columns=["longest"])]}
    metrics, _ = measured(harness, tmp_path, "parquet", python("q:longest", "rdd"), **changes)
    assert metrics["vectoredScans"] >= 1


@pytest.mark.parametrize(
    ("place", "expected"), [("hdfs://namenode:8020", {}), ("s3a://lake", {"vectoredScans": 1})]
)
def test_hdfs_is_counted_whole(place, expected):
    scan = Operator("Scan parquet", f"Location: InMemoryFileIndex(1 paths)[{place}/t]")
    assert vectored_reads(1, [], ExecutedPlans([ExecutedPlan([scan], "")], {}, ())) == expected
