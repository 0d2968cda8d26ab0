"""Finds the tables among a job's files."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from stagewatch_runner.submit.files import Files

HEAD_BYTES = 2**16
PACKED = re.compile(r"\.(gz|bz2|deflate|snappy|lz4|zst)$")

_SNIFFED_BYTES = 4096
# A text may start with the same letters. No two SequenceFiles have the same bytes.
_MAGIC = {
    rb"PAR1[^ -~]": "parquet",
    rb"(?s)ORC.*[\0-\10]": "orc",
    rb"Obj\x01": "avro",
    rb"SEQ\x06": None,
}
# As Spark, Hive and pyarrow name the files of a table. The partitions above it belong to the match.
_PART = re.compile(r"(?:/[^/]*=[^/]*)*/(?:part[-.]|\d{6}_\d+|[\da-f]{32}-\d)[^/]*$")
_VERSIONED = re.compile(
    r"/(?:(?P<delta>_delta_log/)|(?P<hudi>\.hoodie/)|(?P<iceberg>metadata/[^/]+\.metadata\.json$))"
)
_TEXT_FORMAT = re.compile(r"\.(csv|tsv|json|jsonl|ndjson)(\.\w+)?$", re.IGNORECASE)


class SortKey(NamedTuple):
    column: str
    is_descending: bool
    has_nulls_first: bool


@dataclass(frozen=True)
class Table:
    name: str
    # The URI of its folder or only file, as it is stored.
    root: str
    # Below the root. An only file is the empty path.
    files: Sequence[str]
    # None if it cannot be read.
    format: str | None
    # Those that a CSV table was written with. None if Spark's writer is not known to have done it.
    csv_options: Mapping[str, str] | None = None
    # The sort in the plan of its write, and whether that goes on from one file to the next.
    sort: Sequence[SortKey] = ()
    is_sorted_whole: bool = False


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
        # An empty file has no rows, and tells nothing of the format.
        formats: defaultdict[str | None, list[str]] = defaultdict(list)
        for member in [each for each in members if files.head(root + each, 1)] or members:
            formats[_format(files, root + member)].append(member)
        yield from (Table(table, root, alike, form) for form, alike in formats.items())


def _format(files: Files, uri: str) -> str | None:
    head = files.head(uri, _SNIFFED_BYTES)
    named = _TEXT_FORMAT.search(uri)
    for magic, name in _MAGIC.items():
        if re.match(magic, head) and not named:
            return name
    if b"\0" in head and not PACKED.search(uri):
        return "bytes"
    if named:
        return "csv" if named[1].lower().endswith("sv") else "json"
    return "json" if head.startswith(b'{"') else "text"
