"""Gives each ingested row its typed values and its first fault."""

from __future__ import annotations

from collections.abc import Iterator

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan, RawDataset
from stagewatch_runner.preprocess.casting import cast
from stagewatch_runner.preprocess.declarations import checked_columns
from stagewatch_runner.preprocess.respelling import respell
from stagewatch_runner.preprocess.texts import text_name, with_texts


def validate(raw: DataFrame, dataset: RawDataset) -> tuple[DataFrame, list[str]]:
    """The rows, and warnings of what was assumed in reading them.

    The rows have the declared columns, `_file`, `_line` and, if rejected, `_fault` and `_raw`.
    `_fault` is a struct of reason, column and text; `_raw` is one of the row as it was ingested.
    """
    columns = checked_columns(raw, dataset)
    dataset = {**dataset, "columns": columns}
    respelled = respell(with_texts(raw, dataset), dataset)
    texts = {text_name(position): column for position, column in enumerate(columns)}
    with_values = respelled.rows.select(
        "*",
        *(
            cast(respelled.plain.get(position, name), column).alias(column["name"])
            for position, (name, column) in enumerate(texts.items())
        ),
    )
    nothing = F.lit(None).cast("string")
    first_fault = F.coalesce(
        F.when(F.col("_fault").isNotNull(), _fault(F.col("_fault"), nothing, nothing)),
        *(
            F.when(found, _fault(F.lit(reason), F.lit(column["name"]), F.col(name)))
            for name, column in texts.items()
            for reason, found in _faults(F.col(name), column)
        ),
    )
    names = [column["name"] for column in columns]
    judged = with_values.select(*names, "_file", "_line", "_raw", first_fault.alias("_fault"))
    raw_if_rejected = F.when(F.col("_fault").isNotNull(), F.col("_raw"))
    return judged.withColumn("_raw", raw_if_rejected), respelled.warnings


def _faults(text: Column, column: ColumnPlan) -> Iterator[tuple[str, Column]]:
    value = F.col(column["name"])
    if column["required"]:
        yield "null", text.isNull()
    if column["type"] != "string":
        yield "type", text.isNotNull() & value.isNull()
    if "pattern" in column:
        yield "pattern", ~text.rlike(column["pattern"])
    if "min" in column:
        yield "range", value < _bound(column["min"])
    if "max" in column:
        yield "range", value > _bound(column["max"])


def _bound(number: float) -> float:
    # JSON writes 1e20 as an integer, which no Java long holds.
    return number if abs(number) < 2**63 else float(number)


def _fault(reason: Column, column: Column, text: Column) -> Column:
    return F.struct(reason.alias("reason"), column.alias("column"), text.alias("text"))
