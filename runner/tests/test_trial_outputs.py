"""Which of a trial's changes are outputs, and what they are called. No Spark runs."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.names import OutputNames
from stagewatch_runner.submit.trial_outputs import OutputFinder
from stagewatch_runner.submit.view import Changes

UUID = "123e4567-e89b-12d3-a456-426614174000"


@pytest.mark.parametrize(
    ("writes", "uri", "name"),
    [
        ([], "file:/repo/jobs/out/part-0", "out/part-0"),
        ([], "file:/copy/jobs/out/part-0", "out/part-0"),
        ([], "file:/copy/lake/part-0", "/repo/lake/part-0"),
        ([], "s3a://lake/out/part-0", "s3a://lake/out/part-0"),
        (["../lake"], "file:/copy/lake/part-0", "../lake/part-0"),
        (["/lake"], "hdfs://nn:8020/lake/part-0", "/lake/part-0"),
        (["/lake"], "hdfs://nn:8020/lakes/part-0", "hdfs://nn:8020/lakes/part-0"),
        (["hdfs://nn/lake"], "hdfs://nn:8020/lake/part-0", "hdfs://nn/lake/part-0"),
        (["s3a://other/out"], "s3a://lake/out/part-0", "s3a://lake/out/part-0"),
        (["out"], "hdfs://nn:8020/user/etl/out/part-0", "out/part-0"),
    ],
)
def test_both_sides_of_a_gate_name_an_output_alike(writes, uri, name):
    plan = {"writes": writes, "ignored": [], "checkout": {"copy": "/copy", "original": "/repo"}}
    assert OutputNames(plan, Path("/copy/jobs")).name_of(uri) == name


def outputs_among(tmp_path, monkeypatch, paths, writes=(), ignored=()):
    """The work folder is in the cache of the home folder, as it is by default."""
    monkeypatch.setenv("HOME", str(tmp_path))
    work = tmp_path / ".cache/work"
    scratch = SimpleNamespace(uri=lambda path: f"file:{work}/stagewatch/scratch/{path}")
    written = {}
    for path in paths:
        is_direct = path.startswith("scratch/")
        stored = work / "stagewatch" / path if is_direct else work / "upper" / path
        stored.parent.mkdir(parents=True, exist_ok=True)
        stored.write_text("v1\n")
        written |= {} if is_direct else {f"file:{tmp_path / path}": f"file:{stored}"}
    plan = {
        "cell": {"id": "a"},
        "writes": [*writes, *ignored],
        "ignored": ignored,
        "storage": {"fileSystem": f"file://{work}"},
    }
    events = EventLog({})
    files = Files.__new__(Files)
    finder = OutputFinder(plan, tmp_path / "job", Changes(written, {}), events, files)
    return sorted(table.name for table in finder.find(scratch).tables)


def test_outputs_are_found_wherever_they_lie(tmp_path, monkeypatch):
    paths = [
        *("job/out/day=1/part-0.csv", "job/out/day=2/part-0.csv", "job/_lake/t/part-0.csv"),
        *("job/out/day=1/a/part-0.csv", "job/summary.txt", "elsewhere/part-0.csv"),
        *("job/out/_errors.csv", "job/.watermark"),
        *("scratch/output/part-0.csv", "scratch/output/a.log", "scratch/warehouse/t/part-0.csv"),
    ]
    assert outputs_among(tmp_path, monkeypatch, paths) == [
        *(".watermark", f"{tmp_path}/elsewhere", "_lake/t", "out", "out/_errors.csv"),
        *("out/day=1/a", "summary.txt", "t", "{output}", "{output}/a.log"),
    ]


def test_working_files_are_no_outputs(tmp_path, monkeypatch):
    paths = [
        *("job/out/_SUCCESS", "job/out/.part-0.crc", "job/__pycache__/a.pyc", "job/derby.log"),
        *(f"job/ck/{UUID}/rdd-3/part-0", "job/ck/offsets/0", "job/ck/commits/0", "job/etl.log"),
        *("job/history/local-1767225600000", f"job/blockmgr-{UUID}/0c/a", ".ivy2/cache/a.xml"),
        "scratch/output/_SUCCESS",
    ]
    assert outputs_among(tmp_path, monkeypatch, paths) == []


def test_a_declared_log_counts_and_an_ignored_output_does_not(tmp_path, monkeypatch):
    paths = [
        "job/logs/a.log",
        "job/out/audit/part-0",
        "job/out/part-0",
        "scratch/warehouse/t/part-0",
    ]
    found = outputs_among(tmp_path, monkeypatch, paths, ["logs"], ["./out/audit", "t"])
    assert found == ["logs/a.log", "out"]
