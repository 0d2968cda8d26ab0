"""Reads JSON with every scalar as its text, since Spark's reader would round and merge them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql import types as T

from stagewatch_runner.spark.formats import quoted
from stagewatch_runner.spark.jvm import java_class
from stagewatch_runner.submit.reading.source import MARK, UNPARSED, DataFile, Source, united
from stagewatch_runner.submit.written import HEAD_BYTES, PACKED

# All up to the next number or Boolean that is not within a string, and then that.
_NEXT_LITERAL = (
    r'\G((?:"(?:[^"\\]++|\\.)*+"|[^"\d\-tfNI]++)*+)(-?\d[\d.eE+\-]*+|true|false|NaN|-?Infinity)'
)
# With more, the keys are data, and a column for each would be too slow.
_MOST_FIELDS = 2000
_DOCUMENT = "document"


def first_keys(source: Source, file: DataFile) -> list[str] | None:
    """Those of the file's first line. None unless that is a whole object."""
    try:
        first = json.loads(source.files.head(file.uri, HEAD_BYTES).partition(b"\n")[0])
    except ValueError:
        return None
    return list(first) if isinstance(first, dict) else None


def load_json(source: Source, groups: Sequence[Sequence[DataFile]]) -> DataFrame | None:
    """A number or a Boolean becomes its text after MARK. None if it has too many keys."""
    first = groups[0][0]
    is_document = not (first.path or PACKED.search(first.uri) or _has_lines(source, first))
    lines = united(source.lines(group, is_whole=is_document) for group in groups)
    text = F.regexp_replace("value", _NEXT_LITERAL, f'$1"{MARK}$2"')
    if is_document:
        text = F.concat(F.lit(f'{{"{_DOCUMENT}":'), text, F.lit("}"))
    schema = _schema_of(lines.select(text))
    if schema.simpleString().count(":") > _MOST_FIELDS:
        return None
    record = F.from_json(text, schema, {"columnNameOfCorruptRecord": UNPARSED})
    folders = [quoted(name) for name in lines.columns[1:]]
    frame = lines.select(record.alias("record"), *folders).select("record.*", *folders)
    return _unwrapped(frame) if is_document else frame


def _has_lines(source: Source, file: DataFile) -> bool:
    head = source.files.head(file.uri, HEAD_BYTES)
    is_cut_off = len(head) == HEAD_BYTES and head.startswith(b"{") and b"\n" not in head
    return not head or is_cut_off or first_keys(source, file) is not None


def _schema_of(texts: DataFrame) -> T.StructType:
    """PySpark's own way to read JSON from a column sends each line through Python."""
    spark: Any = texts.sparkSession
    strings = getattr(texts._jdf, "as")(java_class("org.apache.spark.sql.Encoders").STRING())
    reader = spark._jsparkSession.read().option("columnNameOfCorruptRecord", UNPARSED)
    found = T.StructType.fromJson(json.loads(reader.json(strings).schema().json()))
    return found if UNPARSED in found.names else found.add(UNPARSED, T.StringType())


def _unwrapped(frame: DataFrame) -> DataFrame:
    """An object is a row, and so is each object of an array."""
    kind = frame.schema[_DOCUMENT].dataType if _DOCUMENT in frame.columns else None
    if isinstance(kind, T.ArrayType) and isinstance(kind.elementType, T.StructType):
        return frame.select(F.inline_outer(_DOCUMENT), quoted(UNPARSED))
    if isinstance(kind, T.StructType):
        return frame.select(f"{_DOCUMENT}.*", quoted(UNPARSED))
    return frame
