"""Finds the tables among a job's files, and reads them as their users would."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from stagewatch_runner.submit.files import Files

_MAGIC = {b"PAR1": "parquet", b"ORC": "orc", b"Obj\x01": "avro"}
# As Spark, Hive and pyarrow name the files of a table. The partitions above it belong to the match.
_PART = re.compile(r"(?:/[^/]*=[^/]*)*/(?:part[-.]|\d{6}_\d+|[\da-f]{32}-\d)[^/]*$")
_VERSIONED = re.compile(
    r"/(?:(?P<delta>_delta_log/)|(?P<hudi>\.hoodie/)|(?P<iceberg>metadata/[^/]+\.metadata\.json$))"
)
_TEXT_FORMAT = re.compile(r"\.(csv|json)(\.\w+)?$")
_PACKED = re.compile(r"\.(gz|bz2|deflate|snappy|lz4|zst)$")
_DOUBLE = r"^-?\d+\.\d+(E-?\d+)?$"


@dataclass(frozen=True)
class Table:
    name: str
    # The URI of its folder or only file, as it is stored.
    root: str
    # Below the root. An only file is the empty path.
    files: Sequence[str]
    # None if it cannot be read.
    format: str | None
    # Those that a CSV table was written with. Without them it is compared as lines.
    csv_options: Mapping[str, str] | None = None


def versioned_among(uris: Sequence[str]) -> dict[str, str]:
    """The format of each Delta, Iceberg or Hudi table whose log is among these, by its folder."""
    signs = filter(None, map(_VERSIONED.search, uris))
    # Delta can keep Iceberg's metadata beside its own, and then it has the last word.
    found = sorted(((str(s.lastgroup), s.string[: s.start()]) for s in signs), reverse=True)
    return {folder: kind for kind, folder in found}


def tables_among(stored: Mapping[str, str], files: Files) -> Iterator[Table]:
    """Takes each file's URI by its name. A folder's part files and partitions are one table."""
    groups: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
    for name, uri in sorted(stored.items()):
        part = _PART.search(f"/{name}")
        below = part[0] if part and uri.endswith(part[0]) else ""
        table = name[: max(len(name) - len(below), 0)] or "."
        groups[table, uri.removesuffix(below)].append(below)
    for (table, root), members in groups.items():
        yield Table(table, root, members, _format(files, [root + each for each in members]))


def read_tables(spark: SparkSession, parts: Sequence[Table], files: Files) -> DataFrame:
    """The parts of one table, such as what a trial added and what it left in place."""
    frames = (_read(spark, part, files.options) for part in parts)
    whole = reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), frames)
    return _with_doubles(whole) if parts[0].csv_options is not None else whole


def _read(spark: SparkSession, table: Table, options: Mapping[str, str]) -> DataFrame:
    # Spark takes a path for a pattern. The files are named one by one, since in a stream's folder
    # it would go by a log that holds the paths which the job saw.
    uris = [re.sub(r"[*?\[\]{}\\]", r"\\\g<0>", table.root + each) for each in table.files]
    reader, is_folder = spark.read.options(**options), table.files[0] != ""
    if is_folder:
        reader = reader.option("basePath", table.root)
    if table.format == "csv" and table.csv_options is not None:
        return reader.load(uris, "csv", **table.csv_options, multiLine="true")
    if table.format == "json" and is_folder:
        return reader.load(uris, "json", mode="FAILFAST")
    if table.format in _MAGIC.values():
        return reader.load(uris, table.format, mergeSchema="true")
    return reader.text(uris)


def _format(files: Files, uris: Sequence[str]) -> str | None:
    head = next(filter(None, (files.head(uri, 4096) for uri in uris)), b"")
    named = _TEXT_FORMAT.search(uris[0])
    for magic, name in _MAGIC.items():
        if head.startswith(magic) and not named:
            return name
    if b"\0" in head and not _PACKED.search(uris[0]):
        return None
    return named[1] if named and head else "text"


def _with_doubles(texts: DataFrame) -> DataFrame:
    """Where each value is a double as Spark prints one. Inferring types would make 007 equal 7."""
    names = [f"c{at}" for at in range(len(texts.columns))]
    numbers = [F.expr(f"try_cast({name} AS double)") for name in names]
    frame = texts.toDF(*names)
    fits = [
        F.every(
            F.col(name).cast("string").rlike(_DOUBLE)
            & (number.cast("string") == F.col(name).cast("string"))
        )
        for name, number in zip(names, numbers)
    ]
    [are_doubles] = frame.agg(*fits).collect()
    chosen = [
        number if fit else F.col(name) for name, number, fit in zip(names, numbers, are_doubles)
    ]
    return frame.select(*chosen).toDF(*texts.columns)
