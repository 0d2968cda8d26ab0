"""Gives each ingested row its typed values and its first fault."""

from __future__ import annotations

from collections.abc import Iterator

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import ColumnPlan, RawDataset
from stagewatch_runner.preprocess.casting import NUMERIC_TYPES, cast
from stagewatch_runner.spark.jvm import java

_DEFAULT_NULLS = ("NA", "N/A", "NULL")
_PADDING = " \t\r\n\u00a0"


def validate(raw: DataFrame, dataset: RawDataset) -> DataFrame:
    """Has the declared columns, `_file`, `_line` and, for a rejected row, `_fault` and `_raw`.

    `_fault` is a struct of reason, column and text; `_raw` is one of the row as it was ingested.
    """
    columns = dataset["columns"]
    for column in columns:
        _check_declaration(raw, dataset["name"], column)
    texts = {f"_text{index}": column for index, column in enumerate(columns)}
    with_texts = raw.select(
        "_file",
        "_line",
        "_fault",
        F.struct(*(column["name"] for column in columns)).alias("_raw"),
        *(_text(column, dataset).alias(name) for name, column in texts.items()),
    )
    with_values = with_texts.select(
        "*", *(cast(name, column).alias(column["name"]) for name, column in texts.items())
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
    return judged.withColumn("_raw", F.when(F.col("_fault").isNotNull(), F.col("_raw")))


def _text(column: ColumnPlan, dataset: RawDataset) -> Column:
    text = F.expr(column["expr"]).cast("string") if "expr" in column else F.col(column["name"])
    is_string = column["type"] == "string"
    if not is_string:
        text = F.btrim(text, F.lit(_PADDING))
    nulls = dataset.get("nullValues", () if is_string else _DEFAULT_NULLS)
    return F.when(~text.isin("", *nulls), text)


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


def _check_declaration(raw: DataFrame, dataset: str, column: ColumnPlan) -> None:
    """Finds mistakes in the spec now, while they can still be put down to one column."""
    where = f"Dataset {dataset}, column {column['name']}"
    if ("min" in column or "max" in column) and column["type"] not in NUMERIC_TYPES:
        raise StageError("InvalidColumn", f"{where}: min and max need a numeric type.")
    if "expr" in column:
        with blaming("InvalidColumn", f"{where}, expr"):
            raw.where(F.expr(column["expr"]).cast("string").isNull())
    if "pattern" in column:
        with blaming("InvalidColumn", f"{where}, pattern"):
            java().java.util.regex.Pattern.compile(column["pattern"])
    for pattern in column.get("formats", ()):
        with blaming("InvalidColumn", f"{where}, format {pattern}"):
            raw.sparkSession.sql("SELECT try_to_timestamp('', :f)", {"f": pattern}).collect()
