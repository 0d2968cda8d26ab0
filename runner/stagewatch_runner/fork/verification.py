"""Checks answers between trials, off the clock, as soon as there is something to check."""

from __future__ import annotations

import hashlib
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from stagewatch_runner.answers import answer
from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.check import AnswerChecker
from stagewatch_runner.answers.comparison import Difference
from stagewatch_runner.answers.mismatch import Mismatch
from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.trial import CellRunner, open_cell
from stagewatch_runner.plan import CellPlan, Verify
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.stage_context import StageContext


class Verification:
    def __init__(self, verify: Verify, datasets: Datasets, context: StageContext) -> None:
        self.mismatches: list[Mismatch] = []
        self.seconds = 0.0
        self._datasets = datasets
        self._context = context
        self._checker = AnswerChecker(context.spark, context.storage, verify, self._execute)
        # By cell. A trial that gives the very rows of the one before it needs no check.
        self._latest: dict[str, list[object]] = {}
        self._pending: defaultdict[str, list[list[Answer]]] = defaultdict(list)

    def note(self, record: CellRecord, collected: Sequence[Output]) -> None:
        """Queues the rows that a trial collected for checking, unless they repeat the last."""
        name = record.cell["id"]
        is_first = "check" in record.cell and name not in self._latest
        if not collected or not (is_first or "agreesWith" in record.cell):
            return
        likeness = list(map(_likeness, collected))
        if likeness != self._latest.get(name):
            self._latest[name] = likeness
            with self._off_the_clock():
                self._pending[name].append(self._checker.read(collected))

    def is_due(self, record: CellRecord) -> bool:
        return _is_unchecked(record) or bool(self._pending[record.cell["id"]])

    def check(self, record: CellRecord, runner: CellRunner) -> list[Mismatch]:
        cell, pending = record.cell, self._pending.pop(record.cell["id"], [])
        found: list[Mismatch] = []
        with self._off_the_clock():
            if _is_unchecked(record):
                first = pending.pop(0) if pending else runner.read(self._checker.read)
                record.digests, found = self._checker.check(cell, first)
            while pending and not found:
                found = self._checker.recheck(cell, pending.pop(0))
        self.mismatches += found
        return found

    @contextmanager
    def _off_the_clock(self) -> Iterator[None]:
        start = time.perf_counter()
        with dropping_leftovers(self._context.spark):
            yield
        self.seconds += time.perf_counter() - start

    def _execute(
        self, cell: CellPlan, reader: Callable[[Iterator[Output]], Difference | None]
    ) -> Difference | None:
        with open_cell({**cell, "cache": "none"}, self._datasets, self._context) as runner:
            return runner.read(reader)


def _is_unchecked(record: CellRecord) -> bool:
    return "check" in record.cell and record.digests is None


def _likeness(output: Output) -> object:
    """Returns a value that is equal only for the same rows.

    A large answer is hashed and not kept, since a fork has many cells.
    """
    rows = output.data
    assert isinstance(rows, list)
    if len(rows) <= answer.MAX_LOCAL_ROWS:
        # A query may hand out the same list again, and change it.
        return output.plan.get("columns"), list(rows)
    hashed = hashlib.blake2b()
    for row in rows:
        hashed.update(ascii(tuple(row) if isinstance(row, tuple) else row).encode() + b"\n")
    return hashed.digest()
