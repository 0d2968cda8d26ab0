"""One trial's folder for its outputs and event log, where every executor reaches it."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from py4j.protocol import Py4JJavaError

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.submit.files import Files, hadoop_path


class Scratch:
    """Paths are relative to it."""

    def __init__(self, root: str, conf: Any) -> None:
        self.name = f"stagewatch-{uuid.uuid4().hex[:12]}"
        folder = hadoop_path(f"{root.rstrip('/')}/{self.name}")
        self.files = Files(conf)
        self._fs = folder.getFileSystem(conf)
        self._root: str = self._fs.makeQualified(folder).toString()

    @property
    def is_local(self) -> bool:
        return self._root.startswith("file:")

    def uri(self, path: str = "") -> str:
        return f"{self._root}/{path}".rstrip("/")

    def make(self, folder: str) -> None:
        self._fs.mkdirs(self._path(folder))

    def paths_in(self, folder: str) -> list[str]:
        """The files at any depth, each by its path from that folder."""
        root = self.uri(folder)
        return [uri.removeprefix(f"{root}/") for uri in self.files.under(root)]

    def remove(self) -> None:
        self._fs.delete(self._path(""), True)

    def _path(self, path: str) -> Any:
        return hadoop_path(self.uri(path))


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
