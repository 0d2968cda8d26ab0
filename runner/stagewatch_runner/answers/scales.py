"""Rounds the decimals of two answers to the smaller of their scales."""

from __future__ import annotations

from dataclasses import replace
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any

from pyspark import SparkContext
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql import types as T

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.kinds import Scales
from stagewatch_runner.answers.values import canonical

_ROUNDING = Context(prec=100, rounding=ROUND_HALF_UP)


def at_scales_of(other: Answer, answer: Answer, context: SparkContext) -> Answer:
    """Rounding to a larger scale changes nothing, so each side is rounded to the other's."""
    scales, rows = list(other.scales), answer.rows
    if scales == list(answer.scales) or not any(scales) or not answer.decimal_columns:
        return answer
    if isinstance(rows, DataFrame):
        return replace(answer, rows=rounded_frame(rows, scales), summaries={})
    if isinstance(rows, list):
        return answer.with_rows([_rounded(row, scales) for row in rows])
    return answer.with_rows(answer.distributed(context).map(lambda row: _rounded(row, scales)))


def rounded_frame(frame: DataFrame, scales: list[Scales]) -> DataFrame:
    """Its columns are named by position. Those beyond the scales stay as they are."""
    for field, scale in zip(frame.schema.fields, scales):
        if (kind := _narrowed(field.dataType, scale)) != field.dataType:
            frame = frame.withColumn(field.name, F.col(field.name).cast(kind))
    return frame


def _rounded(value: Any, scales: Scales) -> Any:
    if type(value) is Decimal and isinstance(scales, int):
        return canonical(value.quantize(Decimal(1).scaleb(-scales), context=_ROUNDING))
    if type(value) is list and isinstance(scales, dict):
        return [_rounded(item, scales["items"]) for item in value]
    if type(value) is list and isinstance(scales, list) and len(value) == len(scales):
        return list(map(_rounded, value, scales))
    return value


def _narrowed(kind: T.DataType, scales: Scales) -> T.DataType:
    if isinstance(kind, T.DecimalType) and isinstance(scales, int):
        return T.DecimalType(kind.precision, min(kind.scale, scales))
    if isinstance(kind, T.ArrayType) and isinstance(scales, dict):
        return T.ArrayType(_narrowed(kind.elementType, scales["items"]))
    if isinstance(kind, T.MapType) and isinstance(scales, dict):
        entry = scales["items"]
        return T.MapType(
            kind.keyType, _narrowed(kind.valueType, entry[-1] if isinstance(entry, list) else None)
        )
    if isinstance(kind, T.StructType) and isinstance(scales, list) and len(kind) == len(scales):
        kinds = map(_narrowed, (field.dataType for field in kind.fields), scales)
        return T.StructType(list(map(T.StructField, kind.names, kinds)))
    return kind
