"""Files at any URI, through Hadoop's client. URIs are spelled as Hadoop's Path prints them."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError

from stagewatch_runner.spark.jvm import java_class, scala_object

_LOCAL = "file:"
_COMPRESSED_LOG = re.compile(r"\.(zstd|lz4|lzf|snappy)(\.inprogress)?$")


def local_path(uri: str) -> Path | None:
    return Path("/" + uri.removeprefix(_LOCAL).lstrip("/")) if uri.startswith(_LOCAL) else None


def hadoop_path(uri: str) -> Any:
    return java_class("org.apache.hadoop.fs.Path")(uri)


class Files:
    """The local disk is reached directly, since each call to Hadoop costs a round trip."""

    def __init__(self, hadoop_conf: Any, settings: Mapping[str, str] | None = None) -> None:
        """`settings` are a job's, by which it reached its own file systems."""
        self.options = {
            key.removeprefix("spark.hadoop."): value
            for key, value in (settings or {}).items()
            if key.startswith("spark.hadoop.fs.") and not key.endswith((".impl", ".defaultFS"))
        }
        self._conf = java_class("org.apache.hadoop.conf.Configuration")(hadoop_conf)
        for key, value in self.options.items():
            self._conf.set(key, value)

    def under(self, uri: str) -> list[str]:
        """At any depth. A file is its own only entry."""
        if local := local_path(uri):
            found = (Path(top, name) for top, _, names in os.walk(local) for name in names)
            return sorted(f"{_LOCAL}{path}" for path in (local, *found) if path.is_file())
        system, path = self._system(uri), hadoop_path(uri)
        if not system.exists(path):
            return []
        entries, uris = system.listFiles(path, True), []
        while entries.hasNext():
            uris.append(entries.next().getPath().toString())
        return sorted(uris)

    def head(self, uri: str, length: int) -> bytes:
        if local := local_path(uri):
            with local.open("rb") as file:
                return file.read(length)
        stream = self._system(uri).open(hadoop_path(uri))
        try:
            return bytes(stream.readNBytes(length))
        finally:
            stream.close()

    def on_disk(self, uri: str, spare: Path) -> Path:
        """The file itself, or a copy at `spare`."""
        if local := local_path(uri):
            return local
        target = hadoop_path(f"{_LOCAL}{spare}")
        self._system(uri).copyToLocalFile(False, hadoop_path(uri), target, True)
        return spare

    def event_log_on_disk(self, uri: str, spare: Path) -> Path:
        """As `on_disk`, and as plain text, since a job's own code may have it compressed."""
        if not _COMPRESSED_LOG.search(uri):
            return self.on_disk(uri, spare)
        reader = scala_object("org.apache.spark.deploy.history.EventLogFileReader")
        # A job that exits abruptly leaves its last block unfinished. What precedes it still counts.
        with (
            closing(java_class("java.io.FileOutputStream")(str(spare))) as plain,
            suppress(Py4JJavaError),
            closing(reader.openEventLog(hadoop_path(uri), self._system(uri))) as events,
        ):
            events.transferTo(plain)
        return spare

    def move(self, source: str, target: str) -> None:
        """Also from one file system to another."""
        here, there = self._system(source), self._system(target)
        start, end = hadoop_path(source), hadoop_path(target)
        there.mkdirs(end.getParent())
        if not (here.getUri().equals(there.getUri()) and here.rename(start, end)):
            java_class("org.apache.hadoop.fs.FileUtil").copy(
                here, start, there, end, True, self._conf
            )

    def copy(self, source: str, target: str) -> None:
        here, there = self._system(source), self._system(target)
        java_class("org.apache.hadoop.fs.FileUtil").copy(
            here, hadoop_path(source), there, hadoop_path(target), False, self._conf
        )

    def remove(self, uri: str) -> None:
        self._system(uri).delete(hadoop_path(uri), False)

    def _system(self, uri: str) -> Any:
        system = hadoop_path(uri).getFileSystem(self._conf)
        return system.getRawFileSystem() if local_path(uri) else system
