"""The submit stage: a fork that is one execution of a job."""

from __future__ import annotations

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.report import MAX_MESSAGE_LENGTH
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.command import environment_of, words_of
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.outputs import check_outputs
from stagewatch_runner.submit.process import Command, Ending, execute, uninterrupted
from stagewatch_runner.submit.scratch import Scratch, new_scratch
from stagewatch_runner.submit.yarn import kill_tagged


def run_submit(plan: SubmitPlan, context: StageContext) -> Mapping[str, object]:
    try:
        with new_scratch(plan.get("scratch"), context.storage) as scratch:
            return _run(plan, scratch, context)
    except StageError as error:
        error.cell = plan["cell"]["id"]
        raise


def _run(plan: SubmitPlan, scratch: Scratch, context: StageContext) -> Mapping[str, object]:
    context.reporter.progress(f"Running {plan['cell']['id']}")
    seconds = _execute(plan, scratch, context)
    start = time.perf_counter()
    events = _events(plan, scratch)
    context.reporter.progress(f"Checking {plan['cell']['id']}")
    checked = check_outputs(plan, scratch, events.csv_options, context)
    return {
        "applicationId": events.application_id,
        "versions": events.versions,
        "verifySeconds": time.perf_counter() - start,
        "mismatches": checked.mismatches,
        "cells": [{"id": plan["cell"]["id"], **_samples(seconds, events), **checked.samples}],
    }


def _execute(plan: SubmitPlan, scratch: Scratch, context: StageContext) -> float:
    job, log = plan["job"], Path(plan["log"])
    rows = log.with_name("rows.txt") if job["printsRows"] else None
    command = Command(
        words_of(plan, scratch), environment_of(plan, scratch), job["folder"], log, rows
    )
    ending: Ending | None = None
    try:
        ending = execute(command, plan["trialTimeoutSeconds"])
    finally:
        if job["mayUseYarn"] and not (ending and ending.exit_code == 0):
            with uninterrupted():
                kill_tagged(scratch.name, context.storage.hadoop_conf)
    where = f"\nIts log is {log}"
    # A job that has caught the error has still left out some of its work.
    if scratch.files("refused"):
        refusal = scratch.head("refused", MAX_MESSAGE_LENGTH).decode(errors="replace")
        raise StageError("WriteRefused", refusal + where)
    if ending.exit_code is None:
        limit = f"{plan['trialTimeoutSeconds']:g} s, which is its --trial-timeout"
        raise StageError("JobTimedOut", f"The job was stopped after {limit}.{where}")
    if ending.exit_code != 0:
        message = f"The job ended with exit code {ending.exit_code}: {cause_in(log)}"
        raise StageError("JobFailed", message + where)
    if rows and rows.stat().st_size:
        scratch.move_in(rows, "printed")
    return ending.seconds


def _events(plan: SubmitPlan, scratch: Scratch) -> EventLog:
    events, spare = EventLog(plan["varied"]), Path(plan["log"]).with_name("events.json")
    for file in scratch.files("events"):
        with scratch.on_disk(file, spare).open(encoding="utf-8", errors="replace") as lines:
            events.read(lines)
        spare.unlink(missing_ok=True)
    if events.master == "yarn" and scratch.is_local and "scratch" not in plan:
        raise StageError(
            "StorageUnavailable",
            "The job ran on YARN, whose executors cannot reach this machine's scratch folder. "
            "Set HADOOP_CONF_DIR, or name a shared folder with --scratch.",
        )
    return events


def _samples(seconds: float, events: EventLog) -> dict[str, Any]:
    if events.overridden:
        settings = ", ".join(f"{key} to {value}" for key, value in events.overridden.items())
        reason = f"The job's own code or options set {settings}, so --vary cannot."
        return {"outcome": "NotApplicable", "reason": reason, "warmups": [], "trials": []}
    work, metrics = min(events.work_seconds, seconds), events.metrics()
    return {
        "outcome": "Measured",
        "warmups": [],
        "trials": [seconds],
        "actions": [
            {"name": "start", "seconds": seconds - work},
            {"name": "work", "seconds": work},
        ],
        "plan": events.plan_summary(),
        **({"metrics": metrics} if metrics else {}),
    }
