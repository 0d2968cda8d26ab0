"""Text to typed values. A text that does not plainly mean one value becomes null.

Spark's own casts guess: they cut 1.5 to 1, round decimals, read `1f` as a number and `2023` as a
date. So each cast is allowed only for text of a known shape.
"""

from __future__ import annotations

import math

from pyspark.sql import Column
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan

DECIMAL_PRECISION = 28
DECIMAL_SCALE = 9
NUMERIC_TYPES = ("int", "long", "double", "decimal")

# 1.000 is one in Boston and a thousand in Berlin.
_WHOLE = r"[+-]?(?![1-9]\d{0,2}\.000\z)\d+(?:\.0+)?"
_DOUBLE = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_DECIMAL = rf"[+-]?(?=\.?\d)\d*(?:\.\d{{0,{DECIMAL_SCALE}}}0*)?"
_DAY = r"(?!0000)\d{4}-\d\d-\d\d"
_ZONE = r"(?:Z|[+-]\d\d(?::?\d\d)?)"
_TRUE = ("1", "1.0", "true", "t", "yes", "y")
_FALSE = ("0", "0.0", "false", "f", "no", "n")


def _iso(fraction: str) -> str:
    minutes = r"[T ](?:[01]\d|2[0-3]):[0-5]\d"
    return rf"{_DAY}(?:{minutes}(?::[0-5]\d(?:\.{fraction})?)?{_ZONE}?)?"


def cast(text_column: str, plan: ColumnPlan) -> Column:
    """`text_column` is a name of the runner's own, since `try_cast` needs SQL in Spark 3.5."""
    text = F.col(text_column)
    kind = plan["type"]

    def shaped(shape: str, sql_type: str, operand: str = text_column) -> Column:
        return F.when(text.rlike(rf"\A{shape}\z"), F.expr(f"try_cast({operand} AS {sql_type})"))

    if kind in ("date", "timestamp") and "formats" in plan:
        parsed = (F.try_to_timestamp(text, F.lit(pattern)) for pattern in plan["formats"])
        return F.coalesce(*parsed).cast(kind)
    if kind in ("int", "long"):
        return shaped(_WHOLE, kind, f"substring_index({text_column}, '.', 1)")
    if kind == "double":
        number = shaped(_DOUBLE, kind)
        return F.when(F.abs(number) < math.inf, number)
    if kind == "decimal":
        return shaped(_DECIMAL, f"decimal({DECIMAL_PRECISION}, {DECIMAL_SCALE})")
    if kind == "boolean":
        return F.when(F.lower(text).isin(*_TRUE), True).when(F.lower(text).isin(*_FALSE), False)
    if kind == "date":
        return shaped(_iso(r"\d+"), kind, f"left({text_column}, 10)")
    if kind == "timestamp":
        # Spark keeps microseconds, and wants seconds before a zone.
        with_seconds = f"regexp_replace({text_column}, '^(.{{16}})(?=[Z+-])', '$1:00')"
        return shaped(_iso(r"\d{1,6}0*"), kind, with_seconds)
    return text
