"""Holds the state that a job leaves against the one that its reference left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.check import AnswerChecker
from stagewatch_runner.answers.mismatch import Mismatch
from stagewatch_runner.diagnosis import is_disk_full, summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.report import clip
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.states import StateAligner, keep_outputs, kept_outputs
from stagewatch_runner.submit.trial_outputs import OutputFinder, TrialOutputs
from stagewatch_runner.submit.versioned import RowCopier
from stagewatch_runner.submit.written import Table, read_tables


class Checked(NamedTuple):
    # As cellSamplesSchema in api/report.ts.
    samples: dict[str, Any]
    mismatches: list[Mismatch]


def check_outputs(
    plan: SubmitPlan, finder: OutputFinder, copier: RowCopier, context: StageContext
) -> Checked:
    cell, storage = plan["cell"], context.storage
    folder = cell["check"]["reference"] if "check" in cell else cell.get("agreesWith")
    if folder is None:
        return Checked({}, [])
    outputs = finder.find(copier.scratch)
    samples = _unchecked(outputs)
    checker = AnswerChecker(context.spark, storage, plan["verify"], lambda *_: None)

    def read(parts: Sequence[Table], is_empty: bool = False) -> Answer:
        blame = partial(_reading, parts[0])
        with blame():
            frame = read_tables(context.spark, parts, finder.files)
        result: Any = {"name": parts[0].name, "ordered": False}
        [answer] = checker.read([Output(result, frame.limit(0) if is_empty else frame, blame)])
        return answer

    reference = kept_outputs(folder, storage)
    aligner = reference and StateAligner(reference, outputs, finder, read)
    align = aligner.align if aligner else None
    tables = [*outputs.tables, *copier.copy(outputs.versioned, finder.files)]
    readable = sorted((table for table in tables if table.format), key=lambda table: table.name)
    with dropping_leftovers(context.spark):
        answers = [read(list(parts)) for _, parts in groupby(readable, lambda table: table.name)]
        if "check" in cell:
            digests, mismatches = checker.check(cell, answers, align)
            samples |= {"answer": digests} if answers else {}
        else:
            mismatches = checker.recheck(cell, answers, align)
    # The folder has no outputs just when this trial has become the reference, and replaced it.
    if "agreesWith" in cell and not kept_outputs(folder, storage):
        keep_outputs(outputs, folder, storage, finder.files)
    return Checked(samples, mismatches + (aligner.mismatches if aligner else []))


def _unchecked(outputs: TrialOutputs) -> dict[str, Any]:
    tables = [*outputs.tables, *outputs.versioned]
    if unread := [table.name for table in tables if not table.format]:
        formats = "Parquet, ORC, Avro, JSON, CSV, text, Delta or Iceberg"
        return {"unchecked": clip(f"{', '.join(unread)} is no {formats}")}
    return {} if tables else {"unchecked": "it wrote nothing"}


@contextmanager
def _reading(table: Table) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        if is_disk_full(error):
            message = f"The disk is full, so {table.name} cannot be checked: {summarize(error)}"
            raise StageError("StorageUnavailable", message) from error
        raise StageError(
            "UnreadableOutput",
            f"Cannot read {table.name} as {table.format}: {summarize(error)}\n"
            "To leave it out of the check, set `ignore` on it in the query's writes, "
            f"or pass --ignore-output {table.name}",
        ) from error
