"""Opens a table's files with Spark, and gives each row the values in its folders' names."""

from __future__ import annotations

import re
import uuid
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple
from urllib.parse import unquote

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

from stagewatch_runner.submit.files import Files

# Unicode sets this character aside for a program's own use, so no text holds it.
MARK = "\ufdd0"
# The column for records that do not parse.
UNPARSED = "(unparsed)"

_NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"
_PLAIN_PATH = re.compile(r"[\w/=.-]*", re.ASCII)


class DataFile(NamedTuple):
    uri: str
    # The part of its URI below the table's root.
    path: str

    @property
    def partition_keys(self) -> tuple[str, ...]:
        return tuple(unquote(folder.partition("=")[0]) for folder in self.path.split("/")[1:-1])


class Source(NamedTuple):
    spark: SparkSession
    files: Files
    # The URI of a folder for copies.
    spare: str

    def load(
        self, group: Sequence[DataFile], form: str, schema: str | None = None, /, **options: str
    ) -> DataFrame:
        """The files have the same partition keys. Each key's column has MARK before its name."""
        # Spark takes a path for a pattern. The files are named one by one, since in a stream's
        # folder it would go by a log that holds the paths which the job saw.
        uris = [re.sub(r"[*?\[\]{}\\]", r"\\\g<0>", self._visible(file.uri)) for file in group]
        options = {**self.files.options, **options, "recursiveFileLookup": "true"}
        frame = self.spark.read.load(uris, form, schema, **options)
        is_plain = all(_PLAIN_PATH.fullmatch(file.path) for file in group)
        keys = group[0].partition_keys
        values = {MARK + k: _folder_value(len(keys) - at, is_plain) for at, k in enumerate(keys)}
        return frame.withColumns(values) if values else frame

    def lines(self, group: Sequence[DataFile], *, is_whole: bool = False) -> DataFrame:
        """In the column `value`. Bytes that are no UTF-8 would all become the same character."""
        frame = self.load(group, "text", wholetext=str(is_whole))
        in_latin = F.decode(F.col("value").cast("binary"), "ISO-8859-1")
        return frame.withColumn("value", F.when(is_garbled(), in_latin).otherwise(F.col("value")))

    def _visible(self, uri: str) -> str:
        """Spark passes over a file with such a name, even when it is asked for by name."""
        name = uri.rpartition("/")[2]
        if not name.startswith(("_", ".")):
            return uri
        copy = f"{self.spare}/{uuid.uuid4().hex}{name}"
        self.files.copy(uri, copy)
        return copy


def is_garbled() -> Column:
    return F.col("value").rlike("\ufffd")


def united(frames: Iterable[DataFrame]) -> DataFrame:
    return reduce(lambda a, b: a.unionByName(b, allowMissingColumns=True), frames)


def _folder_value(height: int, is_plain: bool) -> Column:
    """Spark's own partition columns would hide a column of the same name in the files."""
    folder = F.substring_index(F.substring_index(F.input_file_name(), "/", -height - 1), "/", 1)
    # The writer has escaped the value, and the URI has escaped it again.
    for _ in range(0 if is_plain else 2):
        escapes_only = F.regexp_replace(folder, r"%(?!\p{XDigit}{2})", "%25")
        folder = F.url_decode(F.regexp_replace(escapes_only, r"\+", "%2B"))
    value = F.substr(folder, F.instr(folder, "=") + 1)
    return F.when(value != _NULL_FOLDER, value)
