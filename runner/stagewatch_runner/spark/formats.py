"""Writes clean data in each format and layout, and reads it back the same."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import StructType

from stagewatch_runner.plan import Layout, Partitioning

# Spark reads "" as null unless null has a spelling of its own. No text holds a noncharacter.
_CSV_NULL = "\ufdd0"
_CSV_OPTIONS = {
    "header": "true",
    "escape": '"',
    "lineSep": "\n",
    "ignoreLeadingWhiteSpace": "false",
    "ignoreTrailingWhiteSpace": "false",
    "timestampFormat": "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXXXX",
}
_CSV_READING = {**_CSV_OPTIONS, "nullValue": _CSV_NULL, "multiLine": "true", "mode": "FAILFAST"}


def write_options(file_format: str, width: int) -> dict[str, str]:
    if file_format != "csv":
        return {}
    # A lone empty cell would be a blank line, which is no row.
    return {**_CSV_OPTIONS, "nullValue": _CSV_NULL if width == 1 else ""}


def write_table(frame: DataFrame, uri: str, file_format: str, layout: Layout) -> None:
    if spread := layout.get("bucket") or layout.get("repartition"):
        # Buckets use the same hash, so each task writes one bucket as one file.
        frame = frame.repartition(spread["count"], *spread["by"])
    options = write_options(file_format, len(frame.columns))
    writer = frame.write.format(file_format).options(**options)
    if bucket := layout.get("bucket"):
        table = _table_name(uri)
        writer.bucketBy(bucket["count"], *bucket["by"]).sortBy(*bucket["by"])
        writer.saveAsTable(table, path=uri)
        frame.sparkSession.sql(f"DROP TABLE {table}")  # It is external: the files stay.
    else:
        writer.save(uri)


def read_table(
    spark: SparkSession, uri: str, file_format: str, schema: StructType, bucket: Partitioning | None
) -> DataFrame:
    options = _CSV_READING if file_format == "csv" else {}
    if bucket is None:
        return spark.read.load(uri, file_format, schema, **options)
    # Only a catalog knows of buckets, and only DDL can declare them on files that exist.
    table = _table_name(uri)
    columns = ", ".join(f"{_names([f.name])} {f.dataType.simpleString()}" for f in schema.fields)
    pairs = ", ".join(f"{key} {_text(value)}" for key, value in {**options, "path": uri}.items())
    keys = _names(bucket["by"])
    spark.sql(
        f"CREATE TABLE IF NOT EXISTS {table} ({columns}) USING {file_format} OPTIONS ({pairs}) "
        f"CLUSTERED BY ({keys}) SORTED BY ({keys}) INTO {bucket['count']:d} BUCKETS"
    )
    return spark.table(table)


def _table_name(uri: str) -> str:
    return f"default.stagewatch_{hashlib.sha256(uri.encode()).hexdigest()[:16]}"


def quoted(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(quoted, names))


def _text(value: str) -> str:
    return "'" + value.replace("\\", "\\\\").replace("'", "\\'") + "'"
