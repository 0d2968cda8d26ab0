"""The fork stage: times every cell, and then checks their answers."""

from __future__ import annotations

import hashlib
import platform
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from statistics import median
from typing import Any

from stagewatch_runner.answers.answer import MAX_LOCAL_ROWS
from stagewatch_runner.answers.check import MISMATCH, AnswerChecker
from stagewatch_runner.errors import StageError
from stagewatch_runner.fork.configuration import describe_settings
from stagewatch_runner.fork.hints import why_hint_cannot_apply, why_hint_was_ignored
from stagewatch_runner.fork.metrics import medians
from stagewatch_runner.fork.placement import describe_stored
from stagewatch_runner.fork.timeout import TrialTimeout
from stagewatch_runner.fork.trial import Trial, open_cell
from stagewatch_runner.plan import CellPlan, ForkPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.report import clip
from stagewatch_runner.spark.executors import ExecutorRoster
from stagewatch_runner.spark.jvm import java
from stagewatch_runner.stage_context import StageContext

Samples = dict[str, Any]

# These spoil the whole fork, whatever onCellFailure says.
_FATAL_REASONS = (MISMATCH, "TrialNotCancelled")


def run_fork(plan: ForkPlan, context: StageContext) -> Mapping[str, object]:
    return _Fork(plan, context).run()


class _Fork:
    def __init__(self, plan: ForkPlan, context: StageContext) -> None:
        self._plan = plan
        self._context = context
        self._executors = ExecutorRoster(context.spark, plan["spark"]["executors"])
        self._datasets = Datasets(context.spark, context.storage, plan["tables"])
        self._trials_per_cell = plan["warmups"] + plan["repetitions"]
        self._trials: dict[str, list[Trial]] = {cell["id"]: [] for cell in plan["cells"]}
        # Of the cells that need no more trials.
        self._samples: dict[str, Samples] = {}
        # Small answers of the collect sink, by cell. Checking these needs no further execution.
        self._collected: dict[str, list[Output]] = {}
        self._start_seconds = context.reporter.seconds

    def run(self) -> Mapping[str, object]:
        with self._datasets.unchanged():
            return self._run()

    def _run(self) -> Mapping[str, object]:
        cells = self._plan["cells"]
        # A young JVM is slow whatever it runs. Opening with each cell's first warm-up keeps that
        # out of the timed trials of whichever cells come first. A cache would be filled twice.
        if self._plan["warmups"]:
            self._run_cells([cell for cell in cells if cell["cache"] == "none"], up_to=1)
        self._run_cells(cells, up_to=self._trials_per_cell)
        # Only now, so that the fork that checks warms up no more than the others.
        start = time.perf_counter()
        self._check_answers()
        verify_seconds = time.perf_counter() - start
        # The first fork of a setup speaks for the others.
        uses = [(c, self._samples[c["id"]].get("datasets", ())) for c in cells if "check" in c]
        spark, conf = self._context.spark, self._plan["spark"]["conf"]
        return {
            "applicationId": spark.sparkContext.applicationId,
            "versions": {
                "spark": spark.version,
                "java": java().System.getProperty("java.version"),
                "python": platform.python_version(),
            },
            "verifySeconds": verify_seconds,
            "stored": describe_stored(uses, self._datasets, self._context.storage),
            **({"settings": describe_settings(spark, conf)} if uses else {}),
            "cells": [{"id": cell["id"], **self._samples[cell["id"]]} for cell in cells],
        }

    @contextmanager
    def _guarding(self, cell: CellPlan) -> Iterator[None]:
        try:
            yield
        except TrialTimeout:
            self._executors.check()
            reason = f"A trial was cancelled after {self._plan['trialTimeoutSeconds']:g} s."
            self._samples[cell["id"]] = _unmeasured("TimedOut", reason)
        except StageError as error:
            error.cell = cell["id"]
            if error.retryable or error.reason in _FATAL_REASONS:
                raise
            self._executors.check()  # A lost executor is the likelier cause, and may not recur.
            if self._plan["onCellFailure"] == "fail":
                raise
            self._samples[cell["id"]] = _unmeasured("Failed", error.message)

    def _run_cells(self, cells: Sequence[CellPlan], up_to: int) -> None:
        for cell in cells:
            if cell["id"] not in self._samples:
                with self._guarding(cell):
                    if samples := self._measure(cell, up_to):
                        self._samples[cell["id"]] = samples

    def _measure(self, cell: CellPlan, up_to: int) -> Samples | None:
        """Runs the cell until it has `up_to` trials. Returns nothing while it needs more."""
        if reason := why_hint_cannot_apply(cell):
            return _unmeasured("NotApplicable", reason)
        trials = self._trials[cell["id"]]
        with open_cell(cell, self._datasets, self._context) as runner:
            while len(trials) < up_to:
                self._progress(f"{cell['id']}: trial {len(trials) + 1} of {self._trials_per_cell}")
                trials.append(
                    self._keep_answer(cell, runner.trial(self._plan["trialTimeoutSeconds"]))
                )
                self._executors.check()
                if reason := why_hint_was_ignored(cell, trials[-1].evidence):
                    evidence = self._keep_plan(cell, trials[-1])
                    return {**_unmeasured("NotApplicable", reason), "plan": evidence}
        if len(trials) < self._trials_per_cell:
            return None
        return {
            **_measured(trials, self._plan["warmups"]),
            **({"cacheSeconds": runner.cache.seconds} if runner.cache.enabled else {}),
            "plan": self._keep_plan(cell, trials[-1]),
        }

    def _keep_answer(self, cell: CellPlan, trial: Trial) -> Trial:
        """Returns the trial without its rows, which would burden the trials after it."""
        rows = sum(len(each.data) for each in trial.collected if isinstance(each.data, list))
        if "check" in cell and trial.collected and rows <= MAX_LOCAL_ROWS:
            self._collected[cell["id"]] = trial.collected
        return replace(trial, collected=[])

    def _keep_plan(self, cell: CellPlan, trial: Trial) -> Mapping[str, list[str]]:
        if trial.evidence.text:
            file = f"{self._plan['plansFolder']}/{plan_file_name(cell['id'])}"
            self._context.storage.write_text(file, f"{cell['id']}\n\n{trial.evidence.text}")
        return trial.evidence.summary()

    def _check_answers(self) -> None:
        checker = AnswerChecker(self._context.spark, self._context.storage, self._plan["verify"])
        cells = [cell for cell in self._plan["cells"] if "check" in cell]
        for cell in sorted(cells, key=lambda cell: cell["check"]["order"]):
            samples = self._samples[cell["id"]]
            if samples["outcome"] == "Measured":
                self._progress(f"{cell['id']}: checking the answer")
                with self._guarding(cell):
                    samples["answer"] = self._check_answer(cell, checker)

    def _check_answer(self, cell: CellPlan, checker: AnswerChecker) -> Sequence[object]:
        if cell["id"] in self._collected:
            return checker.check(cell, self._collected[cell["id"]])
        with open_cell(cell, self._datasets, self._context) as runner:
            return runner.read(lambda outputs: checker.check(cell, outputs))

    def _progress(self, message: str) -> None:
        done = sum(
            self._trials_per_cell if key in self._samples else len(trials)
            for key, trials in self._trials.items()
        )
        total = len(self._plan["cells"]) * self._trials_per_cell
        estimate = {"expected": self._expected(done / total)} if done else {}
        self._context.reporter.progress(message, done=done, total=total, **estimate)

    def _expected(self, share: float) -> Mapping[str, float]:
        """If every execution to come takes as long as those so far."""
        times = [trial.seconds for trials in self._trials.values() for trial in trials]
        reruns = sum("check" in cell and cell["sink"] != "collect" for cell in self._plan["cells"])
        so_far = self._context.reporter.seconds - self._start_seconds
        return {
            "seconds": self._start_seconds + so_far / share,
            "verifySeconds": reruns * median(times or [0.0]),
        }


def plan_file_name(cell_id: str) -> str:
    readable = re.sub(r"[^\w.=-]+", "_", cell_id, flags=re.ASCII)[:150]
    return f"{readable}-{hashlib.sha256(cell_id.encode()).hexdigest()[:8]}.txt"


def _measured(trials: Sequence[Trial], warmups: int) -> Samples:
    timed = trials[warmups:]
    actions = [
        ("build", median(trial.build_seconds for trial in timed)),
        *medians([trial.action_seconds for trial in timed]).items(),
    ]
    return {
        "outcome": "Measured",
        "warmups": [trial.seconds for trial in trials[:warmups]],
        "trials": [trial.seconds for trial in timed],
        "recordsRead": [trial.metrics["recordsRead"] for trial in trials],
        "datasets": sorted(trials[-1].datasets),
        "actions": [{"name": name, "seconds": seconds} for name, seconds in actions],
        "metrics": medians([trial.metrics for trial in timed]),
    }


def _unmeasured(outcome: str, reason: str) -> Samples:
    return {"outcome": outcome, "reason": clip(reason), "warmups": [], "trials": []}
