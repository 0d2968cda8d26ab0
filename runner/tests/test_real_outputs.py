"""A real output that changes during a trial stops the run. test/slow-lake has HDFS and S3."""

import os
import shutil
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from stagewatch_runner.errors import StageError
from stagewatch_runner.submit import listing
from stagewatch_runner.submit.process import Command
from stagewatch_runner.submit.real_outputs import watching_real_outputs
from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.view import Changes

UUID = "123e4567-e89b-12d3-a456-426614174000"
REAL = ["out/day=1/part-0", "out/day=2/part-0", "out/_delta_log/0.json", "sum.txt", "job.py"]
# The kernel stamps files by a clock that ticks at least this often.
TICK_SECONDS = 0.011


def write(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("text")


@pytest.fixture
def trial(spark, tmp_path, monkeypatch):
    """Stands around what a job does, with the changes that its view would have recorded."""
    real, conf = tmp_path / "real", spark.sparkContext._jsc.hadoopConfiguration()
    real.mkdir()
    monkeypatch.chdir(real)
    write(*REAL)

    @contextmanager
    def watch(writes=(), written=(), hidden=(), **more):
        copy = tmp_path / "copy"
        plan = {
            "cell": {"id": "a", "check": {}},
            "folder": str(real),
            "writes": writes,
            "ignored": [],
            "storage": {"fileSystem": f"file://{real}/work"},
            **more,
        }
        changes = Changes(
            {f"file:{copy / name}": "" for name in written},
            {f"file:{copy / name}": f"file:{real / name}" for name in hidden},
        )
        job, scratch = Command([], {}, str(copy), copy), Scratch(f"file:{real}/out", conf)
        scratch.make("events")
        with watching_real_outputs(plan, job, scratch, conf, lambda: changes):
            time.sleep(TICK_SECONDS)
            yield scratch

    return watch


def stops_with(text):
    return pytest.raises(StageError, match=rf"^Real files changed during the trial: {text}\.\n")


def rewrite_with_old_time():
    before = Path("sum.txt").stat()
    Path("sum.txt").write_text("TEXT")
    os.utime("sum.txt", ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize(
    ("known", "harm", "message"),
    [
        ({"writes": ["out"]}, lambda: shutil.rmtree("out"), "out was deleted"),
        ({"writes": ["out"]}, lambda: shutil.rmtree("out/day=2"), "out/day=2 was deleted"),
        ({"writes": ["out"]}, lambda: write("out/day=1/part-0"), "out/day=1/part-0 was changed"),
        ({"writes": ["out"]}, lambda: write("out/_delta_log/1.json"), r"\S+/1.json was added"),
        ({"writes": ["out"]}, lambda: shutil.rmtree("out/_delta_log"), r"\S+_log was deleted"),
        ({"writes": ["new"]}, lambda: write("new/part-0"), "new was added"),
        ({"writes": ["sum.txt"]}, rewrite_with_old_time, "sum.txt was changed"),
        ({"written": ["sum.txt"]}, rewrite_with_old_time, "sum.txt was changed"),
        ({"written": ["new/part-0"]}, lambda: write("new/part-1"), "new/part-1 was changed"),
        ({"hidden": ["sum.txt"]}, lambda: Path("sum.txt").unlink(), "sum.txt was deleted"),
        ({"hidden": ["out"]}, lambda: Path("out/day=1/part-0").unlink(), "out/day=1 was changed"),
    ],
)
def test_each_kind_of_harm_stops_the_run(trial, known, harm, message):
    with stops_with(message), trial(**known):
        harm()


def test_harm_outranks_the_failure_of_the_job(trial):
    def fail_halfway():
        shutil.rmtree("out/day=1")
        raise StageError("JobFailed", "It failed.")

    with stops_with("out/day=1 was deleted") as raised, trial(["out"]):
        fail_halfway()
    assert raised.value.reason == "RealOutputChanged"
    with pytest.raises(StageError, match="It failed"), trial(["out"]):
        raise StageError("JobFailed", "It failed.")


@pytest.mark.parametrize(
    "known", [{"writes": [".", "out"]}, {"hidden": ["out"], "written": ["part-0", "sum.txt"]}]
)
def test_working_files_and_a_time_in_the_future_are_no_harm(trial, known):
    os.utime("out/day=1", (time.time() + 3600,) * 2)
    write("work/stagewatch/keep", ".git/HEAD")
    with trial(**known) as scratch:
        write(f"{scratch.uri('output')[5:]}/part-0", "work/stagewatch/upper/part-0", ".git/index")
        write("run.log", "out/_SUCCESS", "out/.sparkStaging/a/b.zip", "__pycache__/job.pyc")
        write("out/_temporary/0/part-0", "metastore_db/log", f"out/eventlog_v2_{UUID}/events")


def test_what_is_no_output_or_is_ignored_may_change(trial):
    with trial(["out", "out/day=1"], ["sum.txt"], ignored=["out/day=1"]):
        write("job.py", "notes.txt", "out/day=1/part-0", "out/day=1/part-1")


def test_later_trials_and_a_pod_s_own_disk_are_not_watched(trial):
    for place in ({"cell": {"id": "a"}}, {"storage": {"fileSystem": "hdfs://127.0.0.1"}}):
        with trial(["out"], **place):
            write("out/day=1/part-0")


def test_a_file_system_that_cannot_be_reached_is_named_in_the_log(trial, caplog):
    with trial(["viewfs://unmounted/out"]):
        pass
    assert "Cannot see whether viewfs://unmounted/out is as it was" in caplog.text


def test_a_large_table_is_listed_only_in_part(trial, monkeypatch):
    write(*(f"big/day={day}/part-{part}" for day in range(60) for part in range(3)))
    monkeypatch.setattr(listing, "LOCAL_LIMITS", (10, 40))
    stamped, stamp = [], listing._local_stamp
    monkeypatch.setattr(listing, "_local_stamp", lambda of: stamped.append(of) or stamp(of))
    with trial(["big"], [f"big/day={day}/part-9" for day in range(60)]):
        pass
    assert len(stamped) <= 3 * (10 + 40)
    with stops_with("big was deleted"), trial(["big"]):
        shutil.rmtree("big")
