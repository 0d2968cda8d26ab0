"""Opens a pinned table where it lies."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.external.catalog import quoted
from stagewatch_runner.external.listing import Listing


def open_table(spark: SparkSession, listing: Listing, hadoop_conf: Any) -> DataFrame:
    """The frame keeps the rows that were pinned, whatever arrives later."""
    is_whole = listing.check(hadoop_conf)
    with blaming("SourceUnreadable", f"dataset {listing.dataset}"):
        if listing.is_versioned:
            # Delta lets DELETE and MERGE through a view, unless that has a filter.
            frame = _version(spark, listing).where("true")
        else:
            frame = _files(spark, listing, is_whole)
    if listing.where is None:
        return frame
    with blaming("InvalidWhere", f"dataset {listing.dataset}: source.external.where"):
        return frame.where(listing.where)


def size_of(spark: SparkSession, listing: Listing) -> tuple[int, int]:
    """The bytes and the number of the table's files."""
    if not listing.is_versioned:
        return listing.size, len(listing.files)
    if listing.format == "iceberg":
        files = _version(spark, listing, "data_files")
        [(size, count)] = files.selectExpr("sum(file_size_in_bytes)", "count(*)").collect()
        return size or 0, count
    table = _version(spark, listing)._jdf
    size = table.queryExecution().optimizedPlan().stats().sizeInBytes()
    return int(str(size)), len(table.inputFiles())


def _version(spark: SparkSession, listing: Listing, part: str = "") -> DataFrame:
    reader = spark.read.format(listing.format)
    if listing.version:
        reader = reader.option("versionAsOf", listing.version)
    if listing.format == "delta":
        return reader.load(listing.root)
    if listing.table:
        return reader.table(quoted(listing.table) + (part and f".{part}"))
    return reader.load(f"{listing.root}/metadata/{listing.files[0].name}" + (part and f"#{part}"))


def _files(spark: SparkSession, listing: Listing, is_whole: bool) -> DataFrame:
    # The names are no patterns, and a line that is no JSON is no row of nulls.
    reader = spark.read.format(listing.format).options(__globPaths__="false", mode="FAILFAST")
    # Naming each file costs a request for each, so it is only for where the root will not do.
    if is_whole and not listing.is_nested:
        frame = reader.load(listing.root)
        if len(frame._jdf.inputFiles()) <= len(listing.files):
            return frame
    files = [listing.uri_of(file) for file in listing.files]
    return reader.option("basePath", listing.root).load(files)
