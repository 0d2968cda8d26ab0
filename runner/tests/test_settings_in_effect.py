"""What a job's event log says of the settings that it ran under."""

import json

import pytest

from stagewatch_runner.spark.jvm import java_class, scala_object
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.files import Files

KEY = "spark.sql.shuffle.partitions"


def line_of(kind, fields):
    return json.dumps({"Event": f"SparkListener{kind}", **fields}, separators=(",", ":")) + "\n"


def in_effect(at_start, queries):
    """Each query has the settings that the job had changed, and says whether it ran tasks."""
    environment = {"Spark Properties": at_start, "JVM Information": {"Java Version": "21"}}
    lines = [line_of("EnvironmentUpdate", environment)]
    for number, (modified, runs) in enumerate(queries):
        query = {"executionId": number, "time": 0, "modifiedConfigs": modified}
        plan = {"sparkPlanInfo": {}, "physicalPlanDescription": ""}
        lines.append(line_of("SQLExecutionStart", query | plan))
        job = {"Stage IDs": [], "Properties": {"spark.sql.execution.id": str(number)}}
        lines += [line_of("JobStart", {"Submission Time": 0, **job})] * runs
    log = EventLog({}, [KEY])
    log.read(lines)
    return log.in_effect.values().get(KEY)


@pytest.mark.parametrize(
    ("at_start", "queries", "values"),
    [
        ({KEY: "8"}, [], ["8"]),
        ({}, [({}, True)], [""]),
        ({KEY: "8"}, [({}, False), ({KEY: "4"}, True), ({KEY: "4"}, True)], ["4"]),
        ({KEY: "8"}, [({}, True), ({KEY: "4"}, True), ({}, True)], ["8", "4", "8"]),
        ({KEY: "*********(redacted)"}, [], None),
        ({KEY: "8" * 201}, [], None),
    ],
)
def test_only_queries_that_run_tasks_count(at_start, queries, values):
    assert in_effect(at_start, queries) == values


@pytest.mark.parametrize("ending", ["zstd", "lz4", "lzf", "snappy", "zstd.inprogress"])
def test_a_compressed_log_is_read_as_text(spark, tmp_path, ending):
    log, context = tmp_path / f"local-1.{ending}", spark.sparkContext
    codecs = scala_object("org.apache.spark.io.CompressionCodec")
    codec = codecs.createCodec(context._jsc.sc().conf(), ending.partition(".")[0])
    stream = codec.compressedOutputStream(java_class("java.io.FileOutputStream")(str(log)))
    stream.write(b"one\ntwo\n")
    stream.close()
    files = Files(context._jsc.hadoopConfiguration())
    plain = files.event_log_on_disk(f"file:{log}", tmp_path / "spare")
    assert plain.read_text() == "one\ntwo\n"
