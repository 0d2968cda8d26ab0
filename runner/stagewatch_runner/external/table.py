"""Opens a pinned Parquet or Avro table where it lies."""

from __future__ import annotations

from typing import Any

from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.external.listing import Listing


def open_table(spark: SparkSession, listing: Listing, hadoop_conf: Any) -> DataFrame:
    """The frame keeps the files that it has now, whatever arrives later."""
    # The names are no patterns.
    reader = spark.read.format(listing.format).option("__globPaths__", "false")
    is_whole = listing.check(hadoop_conf)
    with blaming("SourceUnreadable", f"dataset {listing.dataset}"):
        # Naming each file costs a request for each, so it is only for a table that has grown.
        frame = reader.load(listing.root) if is_whole else None
        if frame is None or len(frame._jdf.inputFiles()) > len(listing.files):
            files = [listing.uri_of(file) for file in listing.files]
            frame = reader.option("basePath", listing.root).load(files)
    if listing.where is None:
        return frame
    with blaming("InvalidWhere", f"dataset {listing.dataset}: source.external.where"):
        return frame.where(listing.where)
