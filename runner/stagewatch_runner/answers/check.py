"""Checks a cell's answer against its reference."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pyspark.sql import SparkSession

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Difference, compare
from stagewatch_runner.answers.reference import ReferenceStore
from stagewatch_runner.answers.values import show
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import Verify
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.report import clip
from stagewatch_runner.spark.storage import Storage

MISMATCH = "AnswerMismatch"
_ROW_LENGTH = 250


class AnswerChecker:
    def __init__(self, spark: SparkSession, storage: Storage, verify: Verify) -> None:
        self._context = spark.sparkContext
        self._references = ReferenceStore(spark.sparkContext, storage)
        self._verify = verify

    def check(self, cell: str, folder: str, outputs: Iterable[Output]) -> Sequence[object]:
        """Returns the reference's digests, so that cells that agree report the very same."""
        reference = self._references.find(folder)
        likes = iter(reference.answers if reference else ())
        answers = [self._read(output, next(likes, None)) for output in outputs]
        if reference is None:
            return self._references.publish(folder, cell, answers).digests
        for expected, actual in zip(reference.answers, answers):
            tolerance = self._verify["relativeTolerance"]
            if difference := compare(expected, actual, tolerance, self._context):
                other = reference.cell + (" in an earlier fork" if reference.cell == cell else "")
                raise StageError(MISMATCH, _describe(difference, actual, cell, other))
        return reference.digests

    def _read(self, output: Output, like: Answer | None) -> Answer:
        with output.blame():
            return Answer.of(output, self._verify["ignoreColumns"], like)


def _describe(difference: Difference, answer: Answer, cell: str, reference_cell: str) -> str:
    lines = [f"{cell} disagrees with {reference_cell} on {answer.name}: {difference.what}."]
    if difference.expected or difference.actual:
        lines.append(f"Columns: {clip(', '.join(answer.columns), _ROW_LENGTH)}")
    for side, rows in ((reference_cell, difference.expected), (cell, difference.actual)):
        if rows:
            lines += [f"Only in {side}:", *(f"  {clip(show(row), _ROW_LENGTH)}" for row in rows)]
    return "\n".join(lines)
