"""Decides whether an error ends one cell or the whole fork."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from stagewatch_runner.diagnosis import OUT_OF_MEMORY, diagnose
from stagewatch_runner.errors import StageError
from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.timeout import TrialTimeout
from stagewatch_runner.plan import ForkPlan
from stagewatch_runner.spark.executors import ExecutorRoster

# These spoil the application, whatever onCellFailure says.
_FATAL_REASONS = (OUT_OF_MEMORY, "TrialNotCancelled", "RunnerError")


@contextmanager
def guarding(record: CellRecord, plan: ForkPlan, executors: ExecutorRoster) -> Iterator[None]:
    with _naming(record.cell["id"]):
        try:
            yield
        except TrialTimeout:
            executors.check()
            reason = f"A trial was cancelled after {plan['trialTimeoutSeconds']:g} s."
            record.end_unmeasured("TimedOut", reason)
        except StageError as error:
            if error.retryable or error.reason in _FATAL_REASONS:
                raise
            executors.check()  # A lost executor is the likelier cause, and may not recur.
            if plan["onCellFailure"] == "fail":
                raise
            record.end_unmeasured("Failed", error.message)


@contextmanager
def _naming(cell: str) -> Iterator[None]:
    try:
        yield
    except CrowdedError:
        raise
    except Exception as error:
        failure = diagnose(error)
        failure.cell = cell
        if failure is error:
            raise
        raise failure from error


class CrowdedError(Exception):
    """A group's caches do not all fit in memory, so that its cells would slow each other."""
