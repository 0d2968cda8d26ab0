"""One trial's folder for its outputs and event log, where every executor reaches it."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.jvm import java_class
from stagewatch_runner.spark.storage import Storage


class Scratch:
    """Paths are relative to it."""

    def __init__(self, root: str, conf: Any) -> None:
        self.name = f"stagewatch-{uuid.uuid4().hex[:12]}"
        folder = _hadoop_path(f"{root.rstrip('/')}/{self.name}")
        self._fs = folder.getFileSystem(conf)
        self._root: str = self._fs.makeQualified(folder).toString()

    @property
    def is_local(self) -> bool:
        return self._root.startswith("file:")

    def uri(self, path: str = "") -> str:
        return f"{self._root}/{path}".rstrip("/")

    def make(self, folder: str) -> None:
        self._fs.mkdirs(self._path(folder))

    def files(self, folder: str) -> list[str]:
        """At any depth. A file is its own only entry."""
        if not self._fs.exists(self._path(folder)):
            return []
        entries, found = self._fs.listFiles(self._path(folder), True), []
        while entries.hasNext():
            found.append(entries.next().getPath().toString().partition(f"/{self.name}/")[2])
        return sorted(found)

    def head(self, file: str, length: int) -> bytes:
        stream = self._fs.open(self._path(file))
        try:
            return bytes(stream.readNBytes(length))
        finally:
            stream.close()

    def on_disk(self, file: str, spare: Path) -> Path:
        """The file itself, or a copy at `spare`."""
        if self.is_local:
            return Path(self.uri(file).removeprefix("file:"))
        self._fs.copyToLocalFile(False, self._path(file), _hadoop_path(f"file:{spare}"), True)
        return spare

    def move_in(self, local: Path, file: str) -> None:
        self._fs.moveFromLocalFile(_hadoop_path(f"file:{local}"), self._path(file))

    def remove(self) -> None:
        self._fs.delete(self._path(""), True)

    def _path(self, path: str) -> Any:
        return _hadoop_path(self.uri(path))


@contextmanager
def new_scratch(root: str, storage: Storage) -> Iterator[Scratch]:
    try:
        scratch = Scratch(root, storage.hadoop_conf)
        scratch.make("events")
    except Py4JJavaError as error:
        message = f"Cannot make a scratch folder; name another with --scratch. {summarize(error)}"
        raise StageError("StorageUnavailable", message) from error
    try:
        yield scratch
    finally:
        scratch.remove()


def _hadoop_path(uri: str) -> Any:
    return java_class("org.apache.hadoop.fs.Path")(uri)
