"""Checks what two functions write as if they were two lines, with a real event log of each."""

from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from stagewatch_runner.spark.jvm import (
    drain_listeners,
    java_class,
    scala_context,
    scala_object,
)
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.files import Files, local_path
from stagewatch_runner.submit.outputs import check_outputs
from stagewatch_runner.submit.scratch import new_scratch
from stagewatch_runner.submit.trial_outputs import OutputFinder
from stagewatch_runner.submit.versioned import RowCopier
from stagewatch_runner.submit.view import Changes


class Outcome(NamedTuple):
    mismatches: dict
    changes: list
    digests: list


def compare_jobs(harness, old, new, tolerance=1e-9, is_old_first=True):
    """Each job is given its folder. What it returns is what it printed."""
    reference = str(harness.new_path("reference"))
    lines = [(0, "old", old), (1, "new", new)]
    for order, name, job in lines if is_old_first else lines[::-1]:
        check = {"reference": reference, "order": order}
        cell = {"id": name, "check": check, "agreesWith": reference}
        samples, mismatches = _trial(harness, job, cell, tolerance)
    changes = samples.get("otherLayout", {}).get("changes", [])
    return Outcome({each["result"]: each for each in mismatches}, changes, samples["answer"])


def _trial(harness, job, cell, tolerance):
    folder, storage = harness.new_path("job"), harness.context.storage
    folder.mkdir()
    plan = {
        "cell": cell,
        "writes": [],
        "ignored": [],
        "storage": {"fileSystem": f"file://{harness.root}/work"},
        "verify": {"relativeTolerance": tolerance, "ignoreColumns": []},
    }
    events = EventLog({})
    with new_scratch(f"file:{harness.root}", storage) as scratch:
        with _logging(harness.spark, local_path(scratch.uri("events")), events):
            printed = job(folder)
        if isinstance(printed, str):
            local_path(scratch.uri("printed")).write_text(printed)
        written = {f"file:{path}": f"file:{path}" for path in folder.rglob("*") if path.is_file()}
        files = Files(storage.hadoop_conf)
        finder = OutputFinder(plan, folder, Changes(written, {}), events, files)
        return check_outputs(plan, finder, RowCopier(scratch, None, {}, 0), harness.context)


@contextmanager
def _logging(spark, folder: Path, events):
    context = scala_context(spark)
    conf = context.getConf().set("spark.eventLog.compress", "false")
    listener = java_class("org.apache.spark.scheduler.EventLoggingListener")(
        "local-1",
        scala_object("scala.None"),
        java_class("java.net.URI")(folder.as_uri()),
        conf.set("spark.eventLog.rolling.enabled", "false"),
        context.hadoopConfiguration(),
    )
    listener.start()
    drain_listeners(spark)
    context.addSparkListener(listener)
    try:
        yield
    finally:
        drain_listeners(spark)
        context.removeSparkListener(listener)
        listener.stop()
    events.read((folder / "local-1").read_text().splitlines(keepends=True))
