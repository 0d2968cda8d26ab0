"""The submit stage: a fork that is one execution of a job."""

from __future__ import annotations

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache, partial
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
from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.guarded import guarded_changes
from stagewatch_runner.submit.outputs import check_outputs
from stagewatch_runner.submit.process import Command, ProcessExit, execute, uninterrupted
from stagewatch_runner.submit.real_outputs import watching_real_outputs
from stagewatch_runner.submit.refusals import explain_failure
from stagewatch_runner.submit.scratch import Scratch, new_scratch
from stagewatch_runner.submit.trial_outputs import OutputFinder
from stagewatch_runner.submit.versioned import RowCopier
from stagewatch_runner.submit.view import Changes, View, open_view
from stagewatch_runner.submit.working_files import EVENT_LOG
from stagewatch_runner.submit.yarn import kill_tagged

_OUTCOMES = {"JobFailed": "Failed", "JobTimedOut": "TimedOut"}

_fetched: set[tuple[str, ...]] = set()


def run_submit(plan: SubmitPlan, context: StageContext) -> Mapping[str, object]:
    storage, cell = context.storage, plan["cell"]["id"]
    root = plan.get("scratch") or storage.uri(storage.scratch)
    try:
        with new_scratch(root, storage) as scratch, tempfile.TemporaryDirectory() as work:
            return _run(plan, scratch, Path(work).resolve(), context)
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
    view, temporary = open_view(plan, work, context.storage), work / "tmp"
    temporary.mkdir()
    values = RunnerValues(plan, scratch, view.folder, temporary)

    def sandboxed(words: list[str]) -> list[str]:
        return values.words([*plan["commands"]["sandbox"], *plan["commands"]["supervisor"], *words])

    with _log_of(plan, work) as log:
        rows = work / "rows.txt" if plan["printsRows"] else None
        words = sandboxed(plan["commands"]["job"])
        command = Command(words, values.environment(), str(view.folder), log, rows)
        _fetch_packages(plan, values, command)
        # The check of real outputs and that of the answer share one listing of the changes.
        conf, changed = context.storage.hadoop_conf, cache(partial(_changes, view, scratch))
        with watching_real_outputs(plan, command, scratch, conf, changed):
            seconds = _execute(plan, command, scratch, context)
    start = time.perf_counter()
    context.reporter.progress(f"Checking {plan['cell']['id']}")
    changes = changed()
    events = _events(plan, values, changes, scratch, work)
    script = sandboxed(plan["commands"]["runScript"])
    copying = command._replace(words=script, log=work / "copy.log", rows=None)
    copier = RowCopier(scratch, copying, events.settings, plan["trialTimeoutSeconds"])
    files = Files(context.storage.hadoop_conf, events.settings)
    finder = OutputFinder(plan, view.folder, changes, events, files)
    checked = check_outputs(plan, finder, copier, context)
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
    for note in scratch.files.under(scratch.uri("refused")):
        refusal = scratch.files.head(note, MAX_MESSAGE_LENGTH).decode(errors="replace")
        raise StageError("WriteRefused", refusal)
    if (on_disk := Path(command.env["STAGEWATCH_NOTE"])).exists():
        raise StageError("WriteRefused", f"Stagewatch refused {on_disk.read_text('utf-8')}")
    if ending.exit_code is None:
        limit = f"{plan['trialTimeoutSeconds']:g} s, which is its trialTimeout"
        raise StageError("JobTimedOut", f"The job was stopped after {limit}.")
    if ending.exit_code != 0:
        raise explain_failure(ending.exit_code, cause_in(log), plan)
    if rows and rows.stat().st_size:
        scratch.files.move(f"file:{rows}", scratch.uri("printed"))
    return ending.seconds


def _changes(view: View, scratch: Scratch) -> Changes:
    """Those on the local disk, and those that the guard took through Hadoop."""
    (written, hidden), on_disk = guarded_changes(scratch), view.changes()
    return Changes(on_disk.written | written, on_disk.hidden | {uri: uri for uri in hidden})


def _events(
    plan: SubmitPlan, values: RunnerValues, changes: Changes, scratch: Scratch, work: Path
) -> EventLog:
    varied = {key: values.fill(value) for key, value in plan["varied"].items()}
    events, spare = EventLog(varied, plan["watched"]), work / "events.json"
    # The job's own code may name another folder for its log.
    elsewhere = [stored for uri, stored in sorted(changes.written.items()) if EVENT_LOG.search(uri)]
    for uri in scratch.files.under(scratch.uri("events")) or elsewhere:
        plain = scratch.files.event_log_on_disk(uri, spare)
        with plain.open(encoding="utf-8", errors="replace") as lines:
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
        "settingsInEffect": events.in_effect.values(),
        **({"held": held} if held else {}),
        **({"metrics": metrics} if metrics else {}),
    }


def _unmeasured(outcome: str, reason: str) -> dict[str, Any]:
    return {"outcome": outcome, "reason": reason, "warmups": [], "trials": []}
