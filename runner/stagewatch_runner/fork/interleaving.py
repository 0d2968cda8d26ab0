"""Runs a fork's trials: group after group, with the cells of each taking turns."""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping
from statistics import median

from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.failures import CrowdedError, guarding
from stagewatch_runner.fork.hints import why_hint_was_ignored
from stagewatch_runner.fork.progress import estimate_progress
from stagewatch_runner.fork.timeout import TrialTimeout
from stagewatch_runner.fork.trial import CellRunner, Trial
from stagewatch_runner.fork.turns import Turn, Turns
from stagewatch_runner.fork.verification import Verification
from stagewatch_runner.plan import ForkPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.spark.caches import all_in_memory
from stagewatch_runner.spark.executors import ExecutorRoster
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.stage_context import StageContext


class Interleaving:
    def __init__(
        self,
        plan: ForkPlan,
        records: Mapping[str, CellRecord],
        datasets: Datasets,
        executors: ExecutorRoster,
        context: StageContext,
    ) -> None:
        self.verification = Verification(plan["verify"], datasets, context)
        self._plan = plan
        self._records = records
        self._datasets = datasets
        self._executors = executors
        self._context = context
        # Those that have not ended, the current one first.
        self._groups = deque(Turns(group, plan["seed"]) for group in plan["groups"])
        self._runners: dict[str, CellRunner] = {}
        self._gaps: list[float] = []
        # When the clock stopped, if the latest trial was timed.
        self._stopped: float | None = None

    @property
    def between_trials_seconds(self) -> float | None:
        """The median time from one timed trial's end to the next one's start."""
        return median(self._gaps) if self._gaps else None

    def run(self) -> None:
        """Leaves each record with its samples, unless another cell's mismatch has ended it."""
        self._drop_crashed()
        self._open()
        while self._groups:
            with dropping_leftovers(self._context.spark):
                parts = self._run_group(self._groups[0])
            self._groups.popleft()
            self._groups.extendleft(reversed(parts))

    def report_progress(self, message: str) -> None:
        reporter = self._context.reporter
        if reporter.is_progress_due:
            gap = self.between_trials_seconds or 0.0
            estimate = estimate_progress(self._records, self._groups, reporter.seconds, gap)
            reporter.progress(message, **estimate)

    def _drop_crashed(self) -> None:
        for turns in self._groups:
            for name in turns.group["cells"]:
                record = self._records[name]
                if reason := record.cell.get("failure"):
                    record.end_unmeasured("Failed", reason)
                    turns.drop(name)

    def _open(self) -> None:
        """A young JVM is slow whatever it runs. Opening with each cell's first warm-up keeps that
        out of the timed trials of the first group. A cache would be held all through the others.
        """
        for turns in self._groups:
            for name in list(turns.warmups) if turns.group["warmups"] else ():
                if self._records[name].cell["cache"] == "none":
                    self._take(turns, Turn(name, timed=False))

    def _run_group(self, turns: Turns) -> list[Turns]:
        """Returns the groups to run in its place, if its cells could not take turns."""
        try:
            for turn in turns:
                self._take(turns, turn)
        except CrowdedError:
            for name, warmups in turns.warmups.items():
                del self._records[name].trials[len(warmups) :]
                self._close(name)
            return turns.one_by_one()
        for name, warmups in turns.warmups.items():
            cache, record = self._runners[name].cache, self._records[name]
            record.end_measured(len(warmups), cache.seconds if cache.enabled else None)
            record.keep_plans(self._context.storage, self._plan)
            self._close(name)
        return []

    def _take(self, turns: Turns, turn: Turn) -> None:
        record = self._records[turn.cell]
        with guarding(record, self._plan, self._executors):
            trial = self._trial(turns, turn)
            self.verification.note(record, trial.collected)
            record.add(trial)
            turns.record(turn, trial.seconds)
            if trial.plans and (reason := why_hint_was_ignored(record.cell, trial.plans)):
                record.end_unmeasured("NotApplicable", reason)
                record.keep_plans(self._context.storage, self._plan)
        if record.samples:
            self._close(turn.cell)
            try:
                # On its way out it may have evicted a cache, which its owner would refill unseen.
                self._check_room(turns)
            finally:
                turns.drop(turn.cell)
        # Only then, so that the reference comes first, and no cell's first trial follows a check.
        if all(self._records[name].trials for name in turns.timed):
            self._check_answers(turns)

    def _check_answers(self, turns: Turns) -> None:
        """A mismatch ends all the cells that were to agree."""
        records = [self._records[name] for name in turns.timed]
        spoiled = set()
        for record in sorted(filter(self.verification.is_due, records), key=_check_order):
            name = record.cell["id"]
            self.report_progress(f"{name}: checking the answer")
            with guarding(record, self._plan, self._executors):
                if mismatches := self.verification.check(record, self._runner(name)):
                    spoiled.add(record.cell.get("agreesWith"))
                    if mismatches[0]["cell"] == name:
                        record.end_unmeasured("Failed", mismatches[0]["message"])
        for record in records:
            if record.samples or (spoiled and record.cell.get("agreesWith") in spoiled):
                self._close(record.cell["id"])
                turns.drop(record.cell["id"])

    def _runner(self, name: str) -> CellRunner:
        if name not in self._runners:
            cell = self._records[name].cell
            self._runners[name] = CellRunner(cell, self._datasets, self._context)
        return self._runners[name]

    def _trial(self, turns: Turns, turn: Turn) -> Trial:
        name, record = turn.cell, self._records[turn.cell]
        number = len((turns.timed if turn.timed else turns.warmups)[name])
        self.report_progress(f"{name}: {'trial' if turn.timed else 'warm-up'} {number + 1}")
        stopped, self._stopped = self._stopped, None
        inspect = record.is_due_inspection(number if turn.timed else None)
        try:
            trial = self._runner(name).trial(self._plan["trialTimeoutSeconds"], inspect)
        except TrialTimeout:
            self._check_room(turns)  # Or the cell would take the blame for an eviction.
            raise
        self._executors.check()
        self._check_room(turns)
        if turn.timed:
            self._stopped = trial.stopped
            if stopped is not None:
                self._gaps.append(trial.started - stopped)
        return trial

    def _check_room(self, turns: Turns) -> None:
        """A cell that is alone may have a cache that does not fit: that is what it measures."""
        runners = [self._runners[name] for name in turns.timed if name in self._runners]
        rdds = {rdd for runner in runners for rdd in runner.cache.rdd_ids}
        if len(turns.timed) > 1 and not all_in_memory(self._context.spark, rdds):
            raise CrowdedError

    def _close(self, name: str) -> None:
        if runner := self._runners.pop(name, None):
            runner.cache.release()


def _check_order(record: CellRecord) -> int:
    return record.cell["check"]["order"] if "check" in record.cell else 0
