"""Checks a cell's answer against its reference."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple, cast

from pyspark.sql import SparkSession

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Comparison, Difference
from stagewatch_runner.answers.digest import digest_of
from stagewatch_runner.answers.mismatch import Mismatch, changed, disagreement, other_outputs
from stagewatch_runner.answers.scales import at_scales_of
from stagewatch_runner.answers.store import AnswerStore, Reference
from stagewatch_runner.answers.ties import MAX_LIMIT, Ties
from stagewatch_runner.plan import CellPlan, CheckedCell, Verify
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.storage import Storage

# Executes a cell, and hands its outputs to a reader.
Execute = Callable[
    [CellPlan, Callable[[Iterator[Output]], "Difference | None"]], "Difference | None"
]

# Makes the reference's answers and a cell's own fit to be held against each other.
Align = Callable[[Sequence[Answer], Sequence[Answer]], tuple[Sequence[Answer], Sequence[Answer]]]


class Verdict(NamedTuple):
    # The reference's, so that cells that agree report the very same.
    digests: Sequence[object]
    mismatches: list[Mismatch]


class AnswerChecker:
    def __init__(
        self, spark: SparkSession, storage: Storage, verify: Verify, execute: Execute
    ) -> None:
        self._context = spark.sparkContext
        self._store = AnswerStore(spark, storage, verify["ignoreColumns"])
        self._verify = verify
        self._execute = execute

    def read(self, outputs: Iterable[Output]) -> list[Answer]:
        answers = []
        for output in outputs:
            with output.blame():
                answers.append(self._store.read(output))
        return answers

    def check(
        self, cell: CheckedCell, answers: Sequence[Answer], align: Align | None = None
    ) -> Verdict:
        """Compares a cell's first answers with the reference, or makes them the reference."""
        check = cell["check"]
        stored = self._store.find(check["reference"])
        theirs, ours = _aligned(stored, answers, align)
        if stored and not self.becomes_reference(cell):
            mismatches = self._disagreements(replace(stored, answers=theirs), cell["id"], ours)
            self._store.discard(answers)
            return Verdict(stored.digests, mismatches)
        # It is the first cell of the matrix so far, though another fork may have come before it.
        in_python = check.get("pythonDigest", False)
        digests = [digest_of(answer, self._context, in_python) for answer in answers]
        own = Reference(cell["id"], answers, digests, cell)
        held = replace(own, answers=ours)
        mismatches = self._disagreements(held, stored.cell, theirs) if stored else []
        self._store.publish(check["reference"], own)
        return Verdict(digests, mismatches)

    def becomes_reference(self, cell: CheckedCell) -> bool:
        if "check" not in cell:
            return False
        stored = self._store.find(cell["check"]["reference"])
        return not stored or cell["check"]["order"] < stored.plan["check"]["order"]

    def recheck(
        self, cell: CheckedCell, answers: Sequence[Answer], align: Align | None = None
    ) -> list[Mismatch]:
        """Checks that a cell which agreed with the reference before still does."""
        reference = self._store.find(cell["agreesWith"])
        name, mismatches = cell["id"], []
        if reference:
            theirs, ours = _aligned(reference, answers, align)
            held = replace(reference, answers=theirs)
            mismatches = other_outputs(theirs, ours, name, name) + [
                changed(*each, name) for each in self._differences(held, ours)
            ]
        self._store.discard(answers)
        return mismatches

    def _disagreements(
        self, reference: Reference, cell: str, answers: Sequence[Answer]
    ) -> list[Mismatch]:
        return other_outputs(reference.answers, answers, cell, reference.cell) + [
            disagreement(*each, cell, reference.cell)
            for each in self._differences(reference, answers)
        ]

    def _differences(
        self, reference: Reference, answers: Sequence[Answer]
    ) -> list[tuple[Comparison, Difference]]:
        tolerance, context = self._verify["relativeTolerance"], self._context
        by_name, found = {answer.name: answer for answer in answers}, []
        for at, expected in enumerate(reference.answers):
            if actual := by_name.get(expected.name):
                sides = (
                    at_scales_of(actual, expected, context),
                    at_scales_of(expected, actual, context),
                )
                comparison = Comparison(*sides, tolerance, context)
                if difference := self._difference(comparison, reference.plan, at):
                    found.append((comparison, difference))
        return found

    def _difference(
        self, comparison: Comparison, reference: CheckedCell, result: int
    ) -> Difference | None:
        expected, ordering = comparison.expected, comparison.expected.ordering
        if not (ordering.is_limited or ordering.has_hidden_keys):
            return comparison.difference()
        if in_names := comparison.in_names():
            return in_names
        in_rows = comparison.in_rows()
        may_tie = ordering.is_limited and expected.count == comparison.actual.count <= MAX_LIMIT
        if in_rows and not may_tie:
            return in_rows
        if not in_rows and not ordering.has_hidden_keys:
            return comparison.in_order()
        if not in_rows and not comparison.misplaced(range(len(expected.columns))):
            return None

        def with_ties(outputs: Iterator[Output]) -> Difference | None:
            output = next(islice(outputs, result, None))
            with output.blame():
                ties = Ties(output, self._verify["ignoreColumns"], comparison)
                if in_rows and not ties.allow_other_rows():
                    return in_rows
                return ties.misplaced() if ordering.keys or ordering.has_hidden_keys else None

        # Only a query has an order, and so ties.
        return self._execute(cast("CellPlan", reference), with_ties)


def _aligned(
    reference: Reference | None, answers: Sequence[Answer], align: Align | None
) -> tuple[Sequence[Answer], Sequence[Answer]]:
    theirs = reference.answers if reference else []
    return align(theirs, answers) if reference and align else (theirs, answers)
