"""Lists a table's files as Spark would, with what tells one version of each from another."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.jvm import java_class

# As a pattern in Hadoop's error, a reason, and what to do about it.
_REFUSALS = (
    (
        r"ClassNotFoundException|NoClassDefFoundError|UnsupportedFileSystemException",
        "SourceUnsupported",
        "Spark lacks the client for it: add it to the image, or to stack.spark.jars. That is "
        "hadoop-aws for s3a, gcs-connector for gs, and hadoop-azure for abfss.",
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
    with reaching(dataset, uri):
        return str(path.getFileSystem(hadoop_conf).makeQualified(path).toString())


def list_everything(root: str, hadoop_conf: Any, dataset: str) -> list[File]:
    """In one call to the JVM, however many files there are."""
    with reaching(dataset, root):
        fields = iter(_lister().list(root, hadoop_conf).split("\0"))
    # Spark 4's S3 client keeps an ETag's quotes and Spark 3's does not, yet they share a listing.
    return sorted(
        File(path[len(root) :].lstrip("/"), int(size), version.strip('"'))
        for path, size, version in zip(fields, fields, fields)
    )


def list_files(root: str, hadoop_conf: Any, dataset: str) -> list[File]:
    return visible(list_everything(root, hadoop_conf, dataset))


def visible(files: list[File]) -> list[File]:
    return [file for file in files if not any(map(_is_hidden, file.name.split("/")))]


@cache
def _lister() -> Any:
    compiler = java_class("org.codehaus.janino.SimpleCompiler")()
    compiler.cook(Path(__file__).with_name("Lister.java").read_text(encoding="utf-8"))
    return compiler.getClassLoader().loadClass("Lister").newInstance()


def _is_hidden(name: str) -> bool:
    is_marker = name.startswith("_") and "=" not in name
    return is_marker or name.startswith(".") or name.endswith(("._COPYING_", "_$folder$"))


@contextmanager
def reaching(dataset: str, uri: str) -> Iterator[None]:
    try:
        yield
    except (Py4JJavaError, PySparkException) as error:
        message = f"dataset {dataset}: cannot list {uri}: {summarize(error)}"
        for symptom, reason, advice in _REFUSALS:
            if re.search(symptom, message):
                raise StageError(reason, f"{message}\n{advice}".strip()) from error
        raise StageError("SourceUnavailable", message, retryable=True) from error
