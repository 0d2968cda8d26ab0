"""Loads the files of one table. What is text in them stays text."""

from __future__ import annotations

import hashlib
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import DataType

from stagewatch_runner.spark.formats import quoted
from stagewatch_runner.submit.reading.csv_files import dialect_of, load_csv
from stagewatch_runner.submit.reading.json_files import load_json
from stagewatch_runner.submit.reading.source import MARK, DataFile, Source, united
from stagewatch_runner.submit.written import Table

_CHUNK_BYTES = 2**20


class Origin(IntEnum):
    """Where a column's values come from. Each says more of their type than those before it."""

    FOLDER = 1
    CSV = 2
    JSON = 3
    TYPED = 4


@dataclass(frozen=True)
class Loaded:
    frame: DataFrame
    # By the name of each column.
    origins: Mapping[str, Origin]

    def columns(self) -> Iterator[tuple[str, DataType, Origin]]:
        return ((each.name, each.dataType, self.origins[each.name]) for each in self.frame.schema)


def files_of(table: Table) -> list[DataFile]:
    return [DataFile(table.root + path, path) for path in table.files]


def load(source: Source, parts: Sequence[Table], *, guesses_header: bool = True) -> list[Loaded]:
    """Takes what a trial added and what it left in place. Gives one table for each format."""
    formats: defaultdict[str, list[Table]] = defaultdict(list)
    for part in parts:
        formats[str(part.format)].append(part)
    return [
        _with_folders(*_load(source, form, alike, guesses_header))
        for form, alike in sorted(formats.items())
    ]


def _load(
    source: Source, form: str, parts: Sequence[Table], guesses_header: bool
) -> tuple[DataFrame, Origin]:
    if form == "csv":
        return united(_csv(source, part, guesses_header) for part in parts), Origin.CSV
    by_keys: defaultdict[tuple[str, ...], list[DataFile]] = defaultdict(list)
    for file in (file for part in parts for file in files_of(part)):
        by_keys[file.partition_keys].append(file)
    groups = list(by_keys.values())
    if form == "json" and (records := load_json(source, groups)) is not None:
        return records, Origin.JSON
    if form in ("json", "text"):
        return united(map(source.lines, groups)), Origin.TYPED
    if form == "bytes":
        return _checksums(source, [file for group in groups for file in group]), Origin.TYPED
    return united(source.load(group, form, mergeSchema="true") for group in groups), Origin.TYPED


def _csv(source: Source, table: Table, guesses_header: bool) -> DataFrame:
    dialect = dialect_of(source, files_of(table), table.csv_options)
    if table.csv_options is None and not guesses_header:
        dialect = dialect._replace(header=False)
    return load_csv(source, files_of(table), dialect)


def _checksums(source: Source, files: Sequence[DataFile]) -> DataFrame:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for file in files:
            path, checksum = source.files.on_disk(file.uri, Path(folder, "copy")), hashlib.sha256()
            with path.open("rb") as content:
                while chunk := content.read(_CHUNK_BYTES):
                    checksum.update(chunk)
            # Its folders count too.
            checksum.update(file.path.rpartition("/")[0].encode())
            rows.append(f"({path.stat().st_size}L, '{checksum.hexdigest()}')")
    return source.spark.sql(f"VALUES {', '.join(rows)} AS files(bytes, sha256)")


def _with_folders(frame: DataFrame, origin: Origin) -> Loaded:
    """Where the files have a folder's column too, the folder's stays only if it says otherwise."""
    origins = {name: origin for name in frame.columns if not name.startswith(MARK)}
    for marked in [name for name in frame.columns if name.startswith(MARK)]:
        name = marked.removeprefix(MARK)
        if name in origins:
            inside = F.expr(f"replace(string({quoted(name)}), '{MARK}')")
            if frame.where(~inside.eqNullSafe(F.col(quoted(marked)))).isEmpty():
                frame = frame.drop(marked)
                continue
            name += "="
        frame, origins[name] = frame.withColumnRenamed(marked, name), Origin.FOLDER
    return Loaded(frame, origins)
