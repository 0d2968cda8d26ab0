"""Files and outputs, through Hadoop's client. The layout is operator/src/api/layout.ts."""

from __future__ import annotations

import io
import json
import logging
import posixpath
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, TextIO

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import with_remedy
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import StoragePlan
from stagewatch_runner.report import REPORT_VERSION, versioned
from stagewatch_runner.spark.jvm import java_class, scala_context
from stagewatch_runner.spark.session import start_jvm_only, with_variables

MARKER_FILE = "_stagewatch.json"
_BUFFER_BYTES = 2**20

Marker = dict[str, Any]

log = logging.getLogger(__name__)


@contextmanager
def _access(path: str) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        message = f"{path}: {with_remedy(error)}"
        raise StageError("StorageUnavailable", message, retryable=True) from error


class Storage:
    """Paths are absolute, without a scheme."""

    def __init__(self, plan: StoragePlan, hadoop_conf: Any) -> None:
        self.scratch = plan["scratch"]
        self.hadoop_conf = hadoop_conf
        self._root = plan["fileSystem"]
        self._path_class = java_class("org.apache.hadoop.fs.Path")
        with _access(self._root):
            self._fs = self._path("/").getFileSystem(hadoop_conf)
        if self._root.startswith("file:"):
            # The checksummed one leaves a .crc file beside each file.
            self._fs = self._fs.getRawFileSystem()

    @classmethod
    def of(cls, spark: SparkSession, plan: StoragePlan) -> Storage:
        return cls(plan, scala_context(spark).hadoopConfiguration())

    @classmethod
    def without_spark(cls, plan: StoragePlan, conf: Mapping[str, str], work: Path) -> Storage:
        conf = with_variables(conf)
        start_jvm_only(conf, work)
        hadoop_conf = java_class("org.apache.hadoop.conf.Configuration")()
        for key, value in conf.items():
            if key.startswith("spark.hadoop."):
                hadoop_conf.set(key.removeprefix("spark.hadoop."), value)
        return cls(plan, hadoop_conf)

    def uri(self, path: str) -> str:
        return self._root + path

    def exists(self, path: str) -> bool:
        with _access(path):
            return bool(self._fs.exists(self._path(path)))

    def data_files(self, folder: str) -> dict[str, int]:
        """The size of each file that Spark would read, by path."""
        with _access(folder):
            listing = self._fs.listStatus(self._path(folder))
            sizes = {entry.getPath().getName(): entry.getLen() for entry in listing}
        return {f"{folder}/{name}": sizes[name] for name in sorted(sizes) if name[0] not in "._"}

    def bytes_by_datanode(self, sizes: Mapping[str, int]) -> dict[str, int]:
        """Of the files that `data_files` lists, every replica counted. Empty outside HDFS."""
        held: Counter[str] = Counter()
        for path, size in sizes.items() if self._root.startswith("hdfs:") else ():
            with _access(path):
                for block in self._fs.getFileBlockLocations(self._path(path), 0, size):
                    for host in block.getHosts():
                        held[host.partition(".")[0]] += block.getLength()
        return dict(sorted(held.items()))

    def read_text(self, path: str) -> str:
        with _access(path), closing(self._fs.open(self._path(path))) as stream:
            return bytes(java_class("org.apache.commons.io.IOUtils").toByteArray(stream)).decode()

    def create(self, path: str) -> TextIO:
        with _access(path):
            raw = _HadoopWriter(path, self._fs.create(self._path(path), True))
        return io.TextIOWrapper(io.BufferedWriter(raw, _BUFFER_BYTES), "utf-8", newline="")

    def write_text(self, path: str, text: str) -> None:
        with self.create(path) as file:
            file.write(text)

    def move_in(self, local: Path, path: str) -> None:
        """Much faster than `create`, as the bytes do not pass through Py4J."""
        with _access(path):
            source = self._path_class(f"file://{local}")
            self._fs.copyFromLocalFile(True, True, source, self._path(path))

    def download(self, path: str, local: Path) -> None:
        with _access(path):
            target = self._path_class(f"file://{local}")
            self._fs.copyToLocalFile(False, self._path(path), target, True)

    def remove(self, path: str) -> None:
        with _access(path):
            self._fs.delete(self._path(path), True)

    def replace(self, draft: str, folder: str) -> None:
        """Makes `folder` appear whole, by one rename."""
        self.remove(folder)
        with _access(folder):
            self._fs.mkdirs(self._path(posixpath.dirname(folder)))
            if not self._fs.rename(self._path(draft), self._path(folder)):
                message = f"Cannot rename {draft} to {folder}."
                raise StageError("StorageUnavailable", message, retryable=True)

    def draft_of(self, output: str) -> str:
        """The folder in which to build `output`."""
        return f"{self.scratch}/drafts{output}"

    def marker_of(self, output: str, kind: str) -> Marker | None:
        file = f"{output}/{MARKER_FILE}"
        try:
            marker: Marker = json.loads(self.read_text(file)) if self.exists(file) else {}
        except ValueError:
            return None
        is_ours = isinstance(marker, dict) and marker.get("version") == REPORT_VERSION
        return marker if is_ours and marker.get("kind") == kind else None

    def input_marker(self, folder: str, kind: str) -> Marker:
        marker = self.marker_of(folder, kind)
        if marker is None:
            raise StageError("InputMissing", f"{folder} holds no {kind} data.", retryable=True)
        return marker

    def publish(self, output: str, marker: Marker) -> Marker:
        """Makes the draft appear as `output`, unless another attempt has published it first."""
        if existing := self.marker_of(output, marker["kind"]):
            return existing
        self.write_text(f"{self.draft_of(output)}/{MARKER_FILE}", versioned(marker))
        self.replace(self.draft_of(output), output)
        return {"version": REPORT_VERSION, **marker}

    @contextmanager
    def clean_scratch(self) -> Iterator[None]:
        self.remove(self.scratch)
        try:
            yield
        finally:
            try:
                self.remove(self.scratch)
            except Exception as error:  # It must not hide the stage's outcome; a sweep will do it.
                log.warning("The scratch folder stays: %s", error)

    def _path(self, path: str) -> Any:
        return self._path_class(self.uri(path))


class _HadoopWriter(io.RawIOBase):
    def __init__(self, path: str, stream: Any) -> None:
        self.name = path
        self._stream = stream

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        with _access(self.name):
            self._stream.write(bytes(data))
        return len(data)

    def close(self) -> None:
        if not self.closed:
            super().close()
            with _access(self.name):
                self._stream.close()
