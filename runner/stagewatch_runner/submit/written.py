"""Finds the tables among the files that a job has written, and reads them as their users would."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.versioned import versioned_in

_MAGIC = {b"PAR1": "parquet", b"ORC": "orc", b"Obj\x01": "avro"}
_PART = re.compile(r"part-|\d+_\d+")
_TEXT_FORMAT = re.compile(r"\.(csv|json)(\.\w+)?$")
_PACKED = re.compile(r"\.(gz|bz2|deflate|snappy|lz4|zst)$")
_DOUBLE = r"^-?\d+\.\d+(E-?\d+)?$"


@dataclass(frozen=True)
class Table:
    name: str
    # Its folder or only file, in scratch.
    path: str
    files: Sequence[str]
    # None if it cannot be read.
    format: str | None


def tables_in(scratch: Scratch, root: str, name: str) -> Iterator[Table]:
    """The part files of a folder and its partitions are one table. Any other file is its own."""
    files = scratch.files(root)
    logged = versioned_in(scratch, root)
    groups: defaultdict[str, list[str]] = defaultdict(list)
    for file in files:
        parts = file[len(root) :].split("/")
        if any(file.startswith(f"{each}/") for each in logged) or any(map(_is_hidden, parts)):
            continue
        folders = takewhile(lambda part: "=" not in part, parts[:-1])
        groups[root + "/".join(folders) if _PART.match(parts[-1]) else file].append(file)
    for path in {*groups, *logged}:
        whole = name + path[len(root) :] if name else path[len(root) + 1 :]
        members = groups.get(path, [])
        kind = _format(scratch, members) if members else logged[path]
        yield Table(whole, path, members, None if kind == "hudi" else kind)


def read_table(
    spark: SparkSession, scratch: Scratch, table: Table, csv_options: Mapping[str, str] | None
) -> DataFrame:
    """Without the options that it was written with, CSV is compared as lines."""
    # Spark takes a path for a pattern.
    uri = re.sub(r"[*?\[\]{}\\]", r"\\\g<0>", scratch.uri(table.path))
    if table.format == "csv" and csv_options is not None:
        return _with_doubles(spark.read.load(uri, "csv", **csv_options, multiLine="true"))
    if table.format == "json" and _PART.match(table.files[0].rpartition("/")[2]):
        return spark.read.load(uri, "json", mode="FAILFAST")
    if table.format in _MAGIC.values():
        return spark.read.load(uri, table.format, mergeSchema="true")
    return spark.read.text(uri)


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "_")) and "=" not in name


def _format(scratch: Scratch, files: Sequence[str]) -> str | None:
    head = next(filter(None, (scratch.head(file, 4096) for file in files)), b"")
    for magic, name in _MAGIC.items():
        if head.startswith(magic) and not _TEXT_FORMAT.search(files[0]):
            return name
    if b"\0" in head and not _PACKED.search(files[0]):
        return None
    named = _TEXT_FORMAT.search(files[0])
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
