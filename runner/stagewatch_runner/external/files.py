"""Lists a table's files as Spark would, with what tells one version of each from another."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.jvm import java_class

# Their folders also hold files that are no longer part of the table.
_TABLE_FORMATS = {
    "Delta Lake": re.compile(r"(^|/)_delta_log/"),
    "Hudi": re.compile(r"(^|/)\.hoodie/"),
    "Iceberg": re.compile(r"(^|/)metadata/[^/]*\.metadata\.json$"),
}
# As a pattern in Hadoop's error, a reason, and what to do about it.
_REFUSALS = (
    (
        r"ClassNotFoundException|NoClassDefFoundError|UnsupportedFileSystemException",
        "SourceUnsupported",
        "Spark lacks the client for it: add hadoop-aws to the image, or to stack.spark.jars.",
    ),
    (
        r"AccessDenied|AccessControlException|NoAuthWithAWSException|Status Code: 40[13]",
        "SourceForbidden",
        "Check source.external.secretRef, or the rights of stack.spark.serviceAccountName.",
    ),
    (r"FileNotFoundException|UnknownStoreException", "SourceNotFound", ""),
)


class File(NamedTuple):
    # Below the table's root; empty where the root is itself the file.
    name: str
    size: int
    # Its ETag, or else its time.
    version: str


def qualified(uri: str, hadoop_conf: Any, dataset: str) -> str:
    """The URI as Hadoop and Spark's plans spell it."""
    path = java_class("org.apache.hadoop.fs.Path")(uri)
    with _reaching(dataset, uri):
        return str(path.getFileSystem(hadoop_conf).makeQualified(path).toString())


def list_files(root: str, hadoop_conf: Any, dataset: str) -> list[File]:
    path = java_class("org.apache.hadoop.fs.Path")(root)
    files = []
    with _reaching(dataset, root):
        entries = path.getFileSystem(hadoop_conf).listFiles(path, True)
        while entries.hasNext():
            entry = entries.next()
            name = entry.getPath().toString()[len(root) :].lstrip("/")
            _refuse_table_format(dataset, root, name)
            if not any(map(_is_hidden, name.split("/"))):
                files.append(File(name, entry.getLen(), _version_of(entry, root)))
    return sorted(files)


def _version_of(entry: Any, root: str) -> str:
    etag = entry.getEtag() if root.startswith("s3a:") else None
    # Spark 4's S3 client keeps an ETag's quotes and Spark 3's does not, yet they share a listing.
    return str(etag or entry.getModificationTime()).strip('"')


def _is_hidden(name: str) -> bool:
    is_marker = name.startswith("_") and "=" not in name
    return is_marker or name.startswith(".") or name.endswith(("._COPYING_", "_$folder$"))


def _refuse_table_format(dataset: str, root: str, name: str) -> None:
    for table_format, sign in _TABLE_FORMATS.items():
        if sign.search(name):
            raise StageError(
                "SourceUnsupported",
                f"dataset {dataset}: {root} is a {table_format} table, whose files alone would "
                "give wrong rows. Write a copy of it as plain Parquet.",
            )


@contextmanager
def _reaching(dataset: str, uri: str) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        message = f"dataset {dataset}: cannot list {uri}: {summarize(error)}"
        for symptom, reason, advice in _REFUSALS:
            if re.search(symptom, message):
                raise StageError(reason, f"{message}\n{advice}".strip()) from error
        raise StageError("SourceUnavailable", message, retryable=True) from error
