"""A table's files as they were when it was pinned. Whatever reads it later reads exactly those."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from stagewatch_runner.errors import StageError
from stagewatch_runner.external.files import File, list_files
from stagewatch_runner.external.table_formats import VERSIONED
from stagewatch_runner.report import versioned
from stagewatch_runner.spark.storage import Marker, Storage

_KIND = "listings"
_LISTING_FILE = "listing.json"


@dataclass(frozen=True)
class Listing:
    dataset: str
    root: str
    format: str
    where: str | None
    # Of a Delta or Iceberg table, only the file of its commit.
    files: list[File]
    version: str | None = None
    # Its name, where it is read through its catalog.
    table: str | None = None

    @classmethod
    def find(cls, storage: Storage, folder: str, dataset: str) -> Listing | None:
        """Nothing, where the folder is some other kind of output."""
        if not storage.marker_of(folder, _KIND):
            return None
        saved = json.loads(storage.read_text(f"{folder}/{_LISTING_FILE}"))
        files = [File(*each) for each in saved["files"]]
        marks = saved.get("tableVersion"), saved.get("table")
        return cls(dataset, saved["root"], saved["format"], saved["where"], files, *marks)

    def publish(self, storage: Storage, parent: str, revision: str | None) -> tuple[str, Marker]:
        """Returns its identity, which is also the name of its folder."""
        saved = {"root": self.root, "format": self.format, "where": self.where, "files": self.files}
        marks = {"tableVersion": self.version, "table": self.table}
        text = versioned({**saved, **{key: mark for key, mark in marks.items() if mark}})
        identity = hashlib.sha256(f"{revision}\n{text}".encode()).hexdigest()[:20]
        folder = f"{parent}/{identity}"
        storage.write_text(f"{storage.draft_of(folder)}/{_LISTING_FILE}", text)
        marker = {"kind": _KIND, "files": len(self.files), "bytes": self.size}
        return identity, storage.publish(folder, marker)

    @property
    def is_versioned(self) -> bool:
        return self.format in VERSIONED

    @property
    def is_nested(self) -> bool:
        """Spark passes over a folder that is no partition, without a word."""
        return any("=" not in folder for file in self.files for folder in file.name.split("/")[:-1])

    @property
    def size(self) -> int:
        return sum(file.size for file in self.files)

    def uri_of(self, file: File) -> str:
        return f"{self.root.rstrip('/')}/{file.name}" if file.name else self.root

    def check(self, hadoop_conf: Any) -> bool:
        """Fails if a pinned file has changed. Returns whether there are no others."""
        if self.is_versioned:
            return True  # A version never changes, and reading one that was vacuumed fails.
        try:
            now = {file.name: file for file in list_files(self.root, hadoop_conf, self.dataset)}
        except StageError as error:
            if error.reason != "SourceNotFound":
                raise
            now = {}
        changed = [file for file in self.files if now.get(file.name) != file]
        if changed:
            first, more = changed[0], len(changed) - 1
            raise StageError(
                "SourceChanged",
                f"dataset {self.dataset}: {self.uri_of(first)} was "
                f"{'rewritten' if first.name in now else 'removed'} after its table was pinned"
                f"{f', and {more:,} more files have changed' if more else ''}. Run it again when "
                "nothing writes there, or on a copy of the table.",
            )
        return len(now) == len(self.files)


@contextmanager
def unchanged(listings: Sequence[Listing], hadoop_conf: Any) -> Iterator[None]:
    """What the block finds counts only if the files outlast it, and a change explains its error."""
    try:
        yield
    except StageError:
        _check_all(listings, hadoop_conf)
        raise
    _check_all(listings, hadoop_conf)


def _check_all(listings: Sequence[Listing], hadoop_conf: Any) -> None:
    for listing in listings:
        listing.check(hadoop_conf)
