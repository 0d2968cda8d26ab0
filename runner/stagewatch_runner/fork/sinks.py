"""What a trial does with a result's rows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.errors import StageError
from stagewatch_runner.queries.encoding import csv_record, json_value
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.plain import any_year, with_plain_types
from stagewatch_runner.spark.formats import write_options

MAX_COLLECTED_ROWS = 1_000_000


def action_for(spark: SparkSession, sink: str, output: Output, uri: str) -> Callable[[], Any]:
    """Prepares the call that is timed. For the `collect` sink, the call returns the rows."""
    data = output.data
    if isinstance(data, DataFrame):
        width = len(output.columns)  # Checks them, whatever the sink.
        if sink == "collect":
            return partial(_collect, with_plain_types(data))
        writer = output.writable().write.format(sink).mode("overwrite")
        writer = writer.options(**write_options(sink, width))
        if sink == "noop":
            return writer.save
        return partial(writer.save, uri, partitionBy=output.partition_columns)
    if sink in ("collect", "noop"):
        if isinstance(data, list):
            return lambda: data
        return data.collect if sink == "collect" else data.count
    rdd = spark.sparkContext.parallelize(data, 1) if isinstance(data, list) else data
    rows = rdd.map(output.shaper())
    if sink == "csv":
        return partial(rows.map(_csv_record).saveAsTextFile, uri)
    columns, by = output.columns, output.partition_columns
    return lambda: spark.createDataFrame(rows, columns).write.parquet(uri, partitionBy=by)


def check_collected(output: Output, rows: int) -> None:
    """Refuses too many rows after they are collected, as a LIMIT would change the timed plan."""
    if rows > MAX_COLLECTED_ROWS:
        raise StageError(
            "ResultTooLarge",
            f"Result {output.name} has {rows:,} rows, and the collect sink takes at most "
            f"{MAX_COLLECTED_ROWS:,}. Set the query's sink to noop, csv or parquet.",
        )


def _collect(frame: DataFrame) -> list[Any]:
    with any_year():
        return frame.collect()


def _csv_record(row: tuple[Any, ...]) -> str:
    return csv_record([json_value(value) for value in row])
