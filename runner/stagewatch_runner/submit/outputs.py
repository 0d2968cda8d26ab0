"""Holds what a job has written against what its reference wrote."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.answers.check import AnswerChecker
from stagewatch_runner.answers.mismatch import Mismatch
from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.external.table_formats import VERSIONED
from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.report import clip
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.versioned import Copy, RowCopier
from stagewatch_runner.submit.written import Table, read_table, tables_in

CsvOptions = Mapping[str, Mapping[str, str]]

_NOTHING = "it wrote nothing under a declared output or to {output}, and no table"


class Checked(NamedTuple):
    # As cellSamplesSchema in api/report.ts.
    samples: dict[str, Any]
    mismatches: list[Mismatch]


def check_outputs(
    plan: SubmitPlan,
    scratch: Scratch,
    csv_options: CsvOptions,
    copier: RowCopier,
    context: StageContext,
) -> Checked:
    cell, tables = plan["cell"], _tables(plan, scratch)
    if "check" not in cell and "agreesWith" not in cell:
        return Checked({}, [])
    tables = _as_plain_files(tables, scratch, copier)
    samples: dict[str, Any] = {}
    if unread := [table.name for table in tables if not table.format]:
        reason = f"{', '.join(unread)} is no Parquet, ORC, Avro, JSON, CSV, text, Delta or Iceberg"
        samples["unchecked"] = clip(reason)
    elif not tables:
        samples["unchecked"] = _NOTHING

    def output_of(table: Table) -> Output:
        blame = partial(_reading, table)
        with blame():
            frame = read_table(context.spark, scratch, table, _options_of(table, csv_options))
        return Output({"name": table.name, "ordered": False}, frame, blame)

    checker = AnswerChecker(context.spark, context.storage, plan["verify"], lambda *_: None)
    with dropping_leftovers(context.spark):
        answers = checker.read(output_of(table) for table in tables if table.format)
        if "check" not in cell:
            return Checked(samples, checker.recheck(cell, answers))
        digests, mismatches = checker.check(cell, answers)
    return Checked({**samples, **({"answer": digests} if answers else {})}, mismatches)


def _tables(plan: SubmitPlan, scratch: Scratch) -> list[Table]:
    """Each is named as the job knows it. Routes.java says where a declared output goes."""
    roots = {"output": "{output}", "warehouse": "", "printed": "stdout"}
    roots |= {f"writes/{number}/data": uri for number, uri in enumerate(plan["writes"])}
    found = (table for root, name in roots.items() for table in tables_in(scratch, root, name))
    ignored = tuple(f"{name}/" for name in plan["ignored"])
    kept = [table for table in found if not f"{table.name}/".startswith(ignored)]
    return sorted(kept, key=lambda table: table.name)


def _as_plain_files(tables: list[Table], scratch: Scratch, copier: RowCopier) -> list[Table]:
    def source_of(table: Table) -> str:
        return table.name if table.path.startswith("writes/") else scratch.uri(table.path)

    copies = {
        table.name: Copy(table.format, source_of(table), f"rows/{number}")
        for number, table in enumerate(tables)
        if table.format and table.format in VERSIONED
    }
    if copies:
        copier.copy(list(copies.values()))
    return [
        Table(table.name, copies[table.name].target, [], "parquet")
        if table.name in copies
        else table
        for table in tables
    ]


def _options_of(table: Table, csv_options: CsvOptions) -> Mapping[str, str] | None:
    """The event log has a whole URI, and a declaration may be only its end."""
    ends = (f"/{table.path}", "/" + table.name.rpartition(":")[2].lstrip("./"))
    return next((each for path, each in csv_options.items() if path.endswith(ends)), None)


@contextmanager
def _reading(table: Table) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        raise StageError(
            "UnreadableOutput",
            f"Cannot read {table.name} as {table.format}: {summarize(error)}\n"
            "To leave it out of the check, set `ignore` on it in the query's writes, "
            f"or pass --ignore-output {table.name}",
        ) from error
