"""The submit stage: a fork that is one execution of a job."""

from __future__ import annotations

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from stagewatch_runner.errors import StageError
from stagewatch_runner.fork.profile import MOST_OPERATORS, outline_of, profile_of
from stagewatch_runner.fork.vectored_reads import vectored_reads
from stagewatch_runner.plan import HADOOP_HOME_FOLDER, SubmitPlan
from stagewatch_runner.report import MAX_MESSAGE_LENGTH, clip
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.command import RunnerValues
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.folder import fill
from stagewatch_runner.submit.outputs import check_outputs
from stagewatch_runner.submit.process import Command, ProcessExit, execute, uninterrupted
from stagewatch_runner.submit.scratch import Scratch, new_scratch
from stagewatch_runner.submit.versioned import RowCopier
from stagewatch_runner.submit.yarn import kill_tagged

_OUTCOMES = {"JobFailed": "Failed", "JobTimedOut": "TimedOut"}

_fetched: set[tuple[str, ...]] = set()


def run_submit(plan: SubmitPlan, context: StageContext) -> Mapping[str, object]:
    storage, cell = context.storage, plan["cell"]["id"]
    root = plan.get("scratch") or storage.uri(storage.scratch)
    try:
        with new_scratch(root, storage) as scratch, tempfile.TemporaryDirectory() as work:
            return _run(plan, scratch, Path(work), context)
    except StageError as error:
        error.cell = cell
        if plan["onCellFailure"] == "fail" or error.reason not in _OUTCOMES:
            raise
        samples = _unmeasured(_OUTCOMES[error.reason], clip(error.message))
        cells = [{"id": cell, **samples}]
        return {"applicationId": "", "versions": {}, "verifySeconds": 0, "cells": cells}


def _run(
    plan: SubmitPlan, scratch: Scratch, work: Path, context: StageContext
) -> Mapping[str, object]:
    context.reporter.progress(f"Running {plan['cell']['id']}")
    values = RunnerValues(plan, scratch)
    with _log_of(plan, work) as log:
        command = _command(plan, values, log, work, context)
        _fetch_packages(plan, values, command)
        seconds = _execute(plan, command, scratch, context)
    start = time.perf_counter()
    events = _events(plan, values, scratch, work)
    context.reporter.progress(f"Checking {plan['cell']['id']}")
    script = values.words(plan["commands"]["runScript"])
    copying = command._replace(words=script, log=work / "copy.log", rows=None)
    copier = RowCopier(scratch, copying, events.hadoop_settings, plan["trialTimeoutSeconds"])
    checked = check_outputs(plan, scratch, events.csv_options, copier, context)
    return {
        "applicationId": events.application_id,
        "versions": events.versions,
        "verifySeconds": time.perf_counter() - start,
        "mismatches": checked.mismatches,
        "cells": [{"id": plan["cell"]["id"], **_samples(seconds, events), **checked.samples}],
    }


@contextmanager
def _log_of(plan: SubmitPlan, work: Path) -> Iterator[Path]:
    log = Path(plan.get("log", work / "job.log"))
    try:
        yield log
    except StageError as error:
        if "log" in plan:
            error.message += f"\nIts log is {log}"
        raise
    finally:
        if "log" not in plan and log.exists():
            with log.open("rb") as text:
                shutil.copyfileobj(text, sys.stdout.buffer)
            sys.stdout.flush()


def _command(
    plan: SubmitPlan, values: RunnerValues, log: Path, work: Path, context: StageContext
) -> Command:
    folder = plan["folder"]
    if not isinstance(folder, str):
        fill(work / "job", folder, context.storage)
        folder = str(work / "job")
    rows = work / "rows.txt" if plan["printsRows"] else None
    return Command(values.words(plan["commands"]["job"]), values.environment(), folder, log, rows)


def _fetch_packages(plan: SubmitPlan, values: RunnerValues, job: Command) -> None:
    words = tuple(values.words(plan["commands"].get("fetchPackages", [])))
    if not words or words in _fetched:
        return
    if execute(job._replace(words=words, rows=None), plan["trialTimeoutSeconds"]).exit_code != 0:
        raise StageError("JobFailed", f"Cannot fetch the job's packages: {cause_in(job.log)}")
    _fetched.add(words)


def _execute(plan: SubmitPlan, command: Command, scratch: Scratch, context: StageContext) -> float:
    log, rows = command.log, command.rows
    ending: ProcessExit | None = None
    try:
        ending = execute(command, plan["trialTimeoutSeconds"])
    finally:
        if plan["mayUseYarn"] and not (ending and ending.exit_code == 0):
            with uninterrupted():
                kill_tagged(scratch.name, context.storage.hadoop_conf)
    # A job that has caught the error has still left out some of its work.
    if scratch.files("refused"):
        refusal = scratch.head("refused", MAX_MESSAGE_LENGTH).decode(errors="replace")
        raise StageError("WriteRefused", refusal)
    if ending.exit_code is None:
        limit = f"{plan['trialTimeoutSeconds']:g} s, which is its trialTimeout"
        raise StageError("JobTimedOut", f"The job was stopped after {limit}.")
    if ending.exit_code != 0:
        message = f"The job ended with exit code {ending.exit_code}: {cause_in(log)}"
        raise StageError("JobFailed", message)
    if rows and rows.stat().st_size:
        scratch.move_in(rows, "printed")
    return ending.seconds


def _events(plan: SubmitPlan, values: RunnerValues, scratch: Scratch, work: Path) -> EventLog:
    varied = {key: values.fill(value) for key, value in plan["varied"].items()}
    events, spare = EventLog(varied), work / "events.json"
    for file in scratch.files("events"):
        with scratch.on_disk(file, spare).open(encoding="utf-8", errors="replace") as lines:
            events.read(lines)
        spare.unlink(missing_ok=True)
    is_named = plan.get("scratch", HADOOP_HOME_FOLDER) != HADOOP_HOME_FOLDER
    if events.master == "yarn" and scratch.is_local and not is_named:
        raise StageError(
            "StorageUnavailable",
            "The job ran on YARN, whose executors cannot reach this machine's scratch folder. "
            "Set HADOOP_CONF_DIR, or name a shared folder with --scratch.",
        )
    return events


def _samples(seconds: float, events: EventLog) -> dict[str, Any]:
    if events.overridden:
        settings = ", ".join(f"{key} to {value}" for key, value in events.overridden.items())
        reason = f"The job's own code sets {settings}, over what the run has to set."
        return _unmeasured("NotApplicable", clip(reason))
    work, metrics = min(events.work_seconds, seconds), events.metrics()
    plans, held = events.plans(), events.executor_usage.totals()
    if metrics:
        metrics |= vectored_reads(metrics["bytesRead"], events.stages, plans)
    return {
        "outcome": "Measured",
        "warmups": [],
        "trials": [seconds],
        "actions": [
            {"name": "start", "seconds": seconds - work},
            {"name": "work", "seconds": work},
        ],
        "plan": plans.summary(plans.fallbacks()),
        "profile": profile_of(seconds, events.stages, plans),
        "operators": outline_of(plans, MOST_OPERATORS),
        **({"held": held} if held else {}),
        **({"metrics": metrics} if metrics else {}),
    }


def _unmeasured(outcome: str, reason: str) -> dict[str, Any]:
    return {"outcome": outcome, "reason": reason, "warmups": [], "trials": []}
