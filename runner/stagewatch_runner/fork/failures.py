"""Decides whether an error ends one cell or the whole fork."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from stagewatch_runner.answers.check import MISMATCH
from stagewatch_runner.answers.steadiness import UNSTEADY
from stagewatch_runner.errors import StageError
from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.timeout import TrialTimeout
from stagewatch_runner.plan import ForkPlan
from stagewatch_runner.spark.executors import ExecutorRoster

# These spoil the whole fork, whatever onCellFailure says.
_FATAL_REASONS = (MISMATCH, UNSTEADY, "TrialNotCancelled")


@contextmanager
def guarding(record: CellRecord, plan: ForkPlan, executors: ExecutorRoster) -> Iterator[None]:
    try:
        yield
    except TrialTimeout:
        executors.check()
        reason = f"A trial was cancelled after {plan['trialTimeoutSeconds']:g} s."
        record.end_unmeasured("TimedOut", reason)
    except StageError as error:
        error.cell = record.cell["id"]
        if error.retryable or error.reason in _FATAL_REASONS:
            raise
        executors.check()  # A lost executor is the likelier cause, and may not recur.
        if plan["onCellFailure"] == "fail":
            raise
        record.end_unmeasured("Failed", error.message)
