"""Names how two tables differ in the way that they are stored, which is no mismatch."""

from __future__ import annotations

from collections.abc import Iterator

from stagewatch_runner.submit.reading.csv_files import dialect_of
from stagewatch_runner.submit.reading.json_files import first_keys
from stagewatch_runner.submit.reading.loading import files_of
from stagewatch_runner.submit.reading.source import Source
from stagewatch_runner.submit.written import Table

_FORMATS = {"csv": "CSV", "json": "JSON", "orc": "ORC", "text": "text", "bytes": "binary"}


def layout_changes(source: Source, reference: Table, own: Table) -> Iterator[str]:
    """Each goes on a sentence that starts with the table's name."""
    tables = reference, own
    before, now = (_FORMATS.get(str(t.format), str(t.format).title()) for t in tables)
    if before != now:
        yield f"is {now} instead of {before}"
    # The log of a versioned table says how it is partitioned, and that is not read.
    if not (reference.files and own.files):
        return
    before, now = (", ".join(files_of(table)[0].partition_keys) for table in tables)
    if before != now:
        change = f"is partitioned by {now}" if now else f"is not partitioned by {before}"
        yield f"{change} instead of {before}" if before and now else change
    if reference.format == own.format == "csv":
        before, now = (dialect_of(source, files_of(t), t.csv_options).sep for t in tables)
        if before != now:
            yield f"is separated by {now!r} instead of {before!r}"
    if reference.format == own.format == "json":
        ours, theirs = (
            next(filter(None, (first_keys(source, file) for file in files_of(table))), [])
            for table in tables
        )
        if [key for key in ours if key in theirs] != [key for key in theirs if key in ours]:
            yield "has its keys in another order"
