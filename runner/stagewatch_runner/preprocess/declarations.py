"""Finds mistakes in the spec while they can still be put down to one column."""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import NumericType

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.plan import ColumnPlan, RawDataset
from stagewatch_runner.preprocess.casting import NUMERIC_TYPES
from stagewatch_runner.spark.jvm import java_class


def checked_columns(raw: DataFrame, dataset: RawDataset) -> list[ColumnPlan]:
    """The columns, with the settings that their declarations imply."""
    return [_checked(raw, dataset["name"], column) for column in dataset["columns"]]


def _checked(raw: DataFrame, dataset: str, column: ColumnPlan) -> ColumnPlan:
    where = f"Dataset {dataset}, column {column['name']}"
    if "pattern" in column:
        with blaming("InvalidColumn", f"{where}, pattern"):
            java_class("java.util.regex.Pattern").compile(column["pattern"])
    for pattern in column.get("formats", ()):
        with blaming("InvalidColumn", f"{where}, format {pattern}"):
            raw.sparkSession.sql("SELECT try_to_timestamp('', :f)", {"f": pattern}).collect()
    if "expr" in column:
        with blaming("InvalidColumn", f"{where}, expr"):
            raw.where(F.expr(column["expr"]).cast("string").isNull())
            yielded = raw.select(F.expr(column["expr"])).schema[0].dataType
        if isinstance(yielded, NumericType) and column["type"] in NUMERIC_TYPES:
            return {**column, "decimalMark": "point"}
    return column
