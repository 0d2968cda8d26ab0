"""Plain text to typed values. A text that does not plainly mean one value becomes null.

Spark's own casts guess: they cut 1.5 to 1, round decimals, read `1f` as a number and `2023` as a
date. So each cast is allowed only for text of a known shape. Other spellings are rewritten first.
"""

from __future__ import annotations

import math

from pyspark.sql import Column
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan
from stagewatch_runner.preprocess.expressions import matches

DECIMAL_PRECISION = 28
DECIMAL_SCALE = 9
WHOLE_TYPES = ("int", "long")
NUMERIC_TYPES = (*WHOLE_TYPES, "double", "decimal")
DATE_TYPES = ("date", "timestamp")

PLAIN_NUMBER = r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?"
_WHOLE = r"[+-]?\d+(?:\.0+)?"
_DECIMAL = rf"[+-]?(?=\.?\d)\d*(?:\.\d{{0,{DECIMAL_SCALE}}}0*)?"
_DAY = r"(?!0000)\d{4}-\d\d-\d\d"
_ZONE = r"(?:Z|[+-]\d\d(?::?\d\d)?)"
_TRUE = ("1", "1.0", "1,0", "true", "t", "yes", "y")
_FALSE = ("0", "0.0", "0,0", "false", "f", "no", "n")


def _iso(fraction: str) -> str:
    minutes = r"[T ](?:[01]\d|2[0-3]):[0-5]\d"
    return rf"{_DAY}(?:{minutes}(?::[0-5]\d(?:\.{fraction})?)?{_ZONE}?)?"


PLAIN_DATE = _iso(r"\d+")


def cast(text_column: str, plan: ColumnPlan) -> Column:
    """`text_column` is SQL of the runner's own, since `try_cast` needs SQL in Spark 3.5."""
    text = F.expr(text_column)
    kind = plan["type"]

    def shaped(shape: str, sql_type: str, operand: str = text_column) -> Column:
        return F.when(matches(text, shape), F.expr(f"try_cast({operand} AS {sql_type})"))

    if kind in DATE_TYPES and "formats" in plan:
        parsed = (F.try_to_timestamp(text, F.lit(pattern)) for pattern in plan["formats"])
        return F.coalesce(*parsed).cast(kind)
    if kind in WHOLE_TYPES:
        return shaped(_WHOLE, kind, f"substring_index({text_column}, '.', 1)")
    if kind == "double":
        number = shaped(PLAIN_NUMBER, kind)
        return F.when(F.abs(number) < math.inf, number)
    if kind == "decimal":
        return shaped(_DECIMAL, f"decimal({DECIMAL_PRECISION}, {DECIMAL_SCALE})")
    if kind == "boolean":
        return F.when(F.lower(text).isin(*_TRUE), True).when(F.lower(text).isin(*_FALSE), False)
    if kind == "date":
        return shaped(PLAIN_DATE, kind, f"left({text_column}, 10)")
    if kind == "timestamp":
        # Spark keeps microseconds, and wants seconds before a zone.
        with_seconds = f"regexp_replace({text_column}, '^(.{{16}})(?=[Z+-])', '$1:00')"
        return shaped(_iso(r"\d{1,6}0*"), kind, with_seconds)
    return text
