"""Each column's text, after `expr`, trimming and nulls."""

from __future__ import annotations

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan, RawDataset

_DEFAULT_NULLS = ("NA", "N/A", "#N/A", "NULL", "\\N")
_PADDING = " \t\r\n\u00a0\u202f"


def text_name(position: int) -> str:
    return f"_text{position}"


def with_texts(raw: DataFrame, dataset: RawDataset) -> DataFrame:
    """Replaces the declared columns by their texts and by `_raw`, a struct of them as ingested."""
    columns = dataset["columns"]
    return raw.select(
        *("_file", "_line", "_fault", "_delimiter"),
        F.struct(*(column["name"] for column in columns)).alias("_raw"),
        *(_text(column, dataset).alias(text_name(place)) for place, column in enumerate(columns)),
    )


def _text(column: ColumnPlan, dataset: RawDataset) -> Column:
    text = F.expr(column["expr"]).cast("string") if "expr" in column else F.col(column["name"])
    if column["type"] == "string":
        return F.when(~text.isin("", *dataset.get("nullValues", ())), text)
    # Trimming and changing case cost more than casting, and most cells need neither.
    is_bare = (text >= "-") & (text < ":") & text.substr(-1, 1).between("0", "9")
    trimmed = F.btrim(text, F.lit(_PADDING))
    if "nullValues" in dataset:
        text = F.when(is_bare, text).otherwise(trimmed)
        return F.when(~text.isin("", *dataset["nullValues"]), text)
    return F.when(is_bare, text).when(~F.upper(trimmed).isin("", *_DEFAULT_NULLS), trimmed)
