"""Holds the state that a job leaves against the one that its reference left."""

from __future__ import annotations

import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.check import AnswerChecker
from stagewatch_runner.answers.kinds import holds_printed_fraction, type_name
from stagewatch_runner.answers.mismatch import Mismatch, mismatch
from stagewatch_runner.diagnosis import is_disk_full, summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.report import clip
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.reading.layouts import layout_changes
from stagewatch_runner.submit.reading.sort_order import lost_sort
from stagewatch_runner.submit.reading.source import Source
from stagewatch_runner.submit.reading.tables import READ_SETTINGS, TableReader
from stagewatch_runner.submit.states import StateAligner, keep_outputs, kept_outputs
from stagewatch_runner.submit.trial_outputs import OutputFinder, TrialOutputs
from stagewatch_runner.submit.versioned import RowCopier
from stagewatch_runner.submit.written import Table

_MOST_CHANGES = 10
_CHANGE_LENGTH = 200


class Checked(NamedTuple):
    # As cellSamplesSchema in api/report.ts.
    samples: dict[str, Any]
    mismatches: list[Mismatch]


def check_outputs(
    plan: SubmitPlan, finder: OutputFinder, copier: RowCopier, context: StageContext
) -> Checked:
    cell, storage, spark = plan["cell"], context.storage, context.spark
    folder = cell["check"]["reference"] if "check" in cell else cell.get("agreesWith")
    if folder is None:
        return Checked({}, [])
    found = finder.find(copier.scratch)
    samples = _unchecked(found)
    outputs = replace(found, tables=[*found.tables, *copier.copy(found.versioned, finder.files)])
    checker = AnswerChecker(spark, storage, plan["verify"], lambda *_: None)
    source = Source(spark, finder.files, storage.uri(f"{storage.scratch}/copies"))
    tables = TableReader(source, plan["verify"]["relativeTolerance"])
    reader = _AnswerReader(tables, checker)

    kept, mismatches = kept_outputs(folder, storage), []
    aligner = kept and StateAligner(kept, outputs, finder, reader.read_alike)
    align = aligner.align if aligner else None
    readable = sorted((each for each in outputs.tables if each.format), key=lambda each: each.name)
    with dropping_leftovers(spark), settings(spark, READ_SETTINGS):
        answers = [reader.read(list(parts)) for _, parts in groupby(readable, lambda t: t.name)]
        if kept:
            # The reference is the first line, whichever has run first.
            sides = (outputs, kept) if checker.becomes_reference(cell) else (kept, outputs)
            mismatches = _lost_sorts(tables, *sides)
            samples |= _layout_changes(source, *sides) if "check" in cell else {}
        if "check" in cell:
            digests, in_rows = checker.check(cell, answers, align)
            samples |= {"answer": digests} if answers else {}
        else:
            in_rows = checker.recheck(cell, answers, align)
    # The folder has no outputs just when this trial has become the reference, and replaced it.
    if "agreesWith" in cell and not kept_outputs(folder, storage):
        keep_outputs(outputs, folder, storage, finder.files)
    return Checked(samples, (aligner.complete(in_rows) if aligner else in_rows) + mismatches)


class _AnswerReader(NamedTuple):
    tables: TableReader
    checker: AnswerChecker

    def read(self, parts: Sequence[Table]) -> Answer:
        with _reading(parts[0]):
            return self._answer_of(self.tables.read(parts), parts[0])

    def read_alike(self, ours: Sequence[Table], theirs: Sequence[Table]) -> list[Answer]:
        table = (theirs or ours)[0]
        with _reading(table):
            if ours and theirs:
                frames = self.tables.read_alike(ours, theirs)
            else:
                whole = self.tables.read(ours or theirs)
                frames = [whole if side else whole.limit(0) for side in (ours, theirs)]
            return [self._answer_of(frame, table) for frame in frames]

    def _answer_of(self, frame: DataFrame, table: Table) -> Answer:
        result: Any = {"name": table.name, "ordered": False}
        [answer] = self.checker.read([Output(result, frame, partial(_reading, table))])
        kinds = [frame.schema[name].dataType for name in answer.columns]
        # The next run may print the same sum with noise, so a digest must take it for a float.
        printed = {at for at, kind in enumerate(kinds) if holds_printed_fraction(kind)}
        floats = answer.float_columns | printed
        return replace(answer, types=list(map(type_name, kinds)), float_columns=floats)


def _pairs(ours: Sequence[Table], theirs: Sequence[Table]) -> list[tuple[Table, Table]]:
    by_name = {table.name: table for table in theirs if table.format}
    first = {table.name: table for table in ours if table.format and table.name in by_name}
    return [(table, by_name[name]) for name, table in sorted(first.items())]


def _lost_sorts(tables: TableReader, reference: TrialOutputs, own: TrialOutputs) -> list[Mismatch]:
    # The copy of a versioned table's rows does not keep the order of its files.
    copied = {table.name for table in own.versioned}
    mismatches = []
    for expected, actual in _pairs(
        reference.tables, [t for t in own.tables if t.name not in copied]
    ):
        with _reading(actual):
            columns = lost_sort(tables, expected, actual)
        if columns:
            message = (
                f"{own.cell} disagrees with {reference.cell} on {actual.name}: "
                f"its rows are not sorted by {', '.join(columns)}, as the reference's are."
            )
            mismatches.append(mismatch(actual.name, own.cell, reference.cell, message, columns))
    return mismatches


def _layout_changes(source: Source, reference: TrialOutputs, own: TrialOutputs) -> dict[str, Any]:
    changes = []
    # A versioned table comes after the copy of its rows, and so takes that copy's place.
    for expected, actual in _pairs(*([*side.tables, *side.versioned] for side in (reference, own))):
        with _reading(actual):
            if found := " and ".join(layout_changes(source, expected, actual)):
                changes.append(clip(f"{actual.name} {found}", _CHANGE_LENGTH))
    layout = {"cell": own.cell, "changes": changes[:_MOST_CHANGES]}
    return {"otherLayout": layout} if changes else {}


def _unchecked(outputs: TrialOutputs) -> dict[str, Any]:
    tables = [*outputs.tables, *outputs.versioned]
    if unread := [table.name for table in tables if not table.format]:
        return {"unchecked": clip(f"{', '.join(unread)} is a Hudi table or a SequenceFile")}
    return {} if tables else {"unchecked": "it wrote nothing"}


@contextmanager
def _reading(table: Table) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException, zlib.error) as error:
        if is_disk_full(error):
            message = f"The disk is full, so {table.name} cannot be checked: {summarize(error)}"
            raise StageError("StorageUnavailable", message) from error
        raise StageError(
            "UnreadableOutput",
            f"Cannot read {table.name} as {table.format}: {summarize(error)}\n"
            "To leave it out of the check, set `ignore` on it in the query's writes, "
            f"or pass --ignore-output {table.name}",
        ) from error
