"""Checks that the rows in a table's files follow a sort."""

from __future__ import annotations

from collections.abc import Sequence

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F
from pyspark.sql.types import StringType

from stagewatch_runner.spark.formats import quoted
from stagewatch_runner.submit.reading.loading import files_of
from stagewatch_runner.submit.reading.tables import TableReader
from stagewatch_runner.submit.written import SortKey, Table


def lost_sort(reader: TableReader, reference: Table, own: Table) -> list[str]:
    """The columns of a sort that the reference's plan and files have, and the other files lack."""
    keys = list(reference.sort)
    has_the_step = list(own.sort[: len(keys)]) == keys
    if not keys or (has_the_step and own.is_sorted_whole >= reference.is_sorted_whole):
        return []
    # Spark sorts by the partition keys of its own accord.
    folders = files_of(reference)[0].partition_keys
    if all(key.column in folders for key in keys):
        return []
    expected, actual = reader.read([reference]), reader.read([own])
    shared = {*expected.columns} & {*actual.columns}
    keys = keys[: next((at for at, key in enumerate(keys) if key.column not in shared), None)]
    inner = [key for key in keys if key.column not in folders]
    if not inner or _follows(actual, keys, reference.is_sorted_whole):
        return []
    if inner != keys and _follows(actual, inner, reference.is_sorted_whole):
        return []
    is_real = _follows(expected, inner, reference.is_sorted_whole)
    return [key.column for key in inner] if is_real else []


def _follows(frame: DataFrame, keys: Sequence[SortKey], is_whole: bool) -> bool:
    """Text does not tell whether it was sorted as text or as numbers, so either will do."""
    values = [F.col(quoted(key.column)) for key in keys]
    if _is_in_order(frame, values, keys, is_whole):
        return True
    texts = {key.column for key in keys if frame.schema[key.column].dataType == StringType()}
    as_numbers = [
        F.struct(F.expr(f"try_cast({quoted(key.column)} AS double)").alias("number"), value)
        if key.column in texts
        else value
        for key, value in zip(keys, values)
    ]
    keeping_nulls = [F.when(value.isNotNull(), it) for value, it in zip(values, as_numbers)]
    return bool(texts) and _is_in_order(frame, keeping_nulls, keys, is_whole)


def _is_in_order(
    frame: DataFrame, values: Sequence[Column], keys: Sequence[SortKey], is_whole: bool
) -> bool:
    """Within each block of a file, and then from block to block, so no task has all the rows."""
    rows = frame.select(
        F.input_file_name().alias("file"),
        F.input_file_block_start().alias("block"),
        F.monotonically_increasing_id().alias("place"),
        F.struct(*(value.alias(f"k{at}") for at, value in enumerate(values))).alias("key"),
    )
    before = F.lag("key").over(Window.partitionBy("file", "block").orderBy("place"))
    blocks = (
        rows.withColumn("is_early", _precedes(F.col("key"), before, keys))
        .groupBy("file", "block")
        .agg(
            F.max("is_early").alias("is_early"),
            F.min_by("key", "place").alias("first"),
            F.max_by("key", "place").alias("last"),
        )
    )
    scope = F.regexp_replace("file", "/[^/]*$", "") if is_whole else F.col("file")
    before = F.lag("last").over(Window.partitionBy(scope).orderBy("file", "block"))
    is_early = F.col("is_early") | _precedes(F.col("first"), before, keys)
    return blocks.select(is_early.alias("is_early")).where("is_early").isEmpty()


def _precedes(row: Column, other: Column, keys: Sequence[SortKey]) -> Column:
    """Whether the sort puts the row before the other, if there is one."""
    result = F.lit(False)
    for at, key in reversed(list(enumerate(keys))):
        ours, theirs = row[f"k{at}"], other[f"k{at}"]
        result = (
            F.when(ours.eqNullSafe(theirs), result)
            .when(ours.isNull(), key.has_nulls_first)
            .when(theirs.isNull(), not key.has_nulls_first)
            .otherwise(ours > theirs if key.is_descending else ours < theirs)
        )
    return other.isNotNull() & result
