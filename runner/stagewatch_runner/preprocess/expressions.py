"""Small parts of Spark expressions."""

from __future__ import annotations

from collections.abc import Callable

from pyspark.sql import Column
from pyspark.sql import functions as F

# Java's syntax: a space, and the no-break, thin and narrow ones.
SPACE = r"[ \u00a0\u2009\u202f]"


def matches(text: Column, shape: str) -> Column:
    return text.rlike(rf"\A(?:{shape})\z")


def rewrite(text: Column, shape: str, replacement: str) -> Column:
    """Text of another shape stays as it is."""
    return F.regexp_replace(text, rf"\A(?:{shape})\z", replacement)


def let(value: Column, body: Callable[[Column], Column]) -> Column:
    """Computes `value` once. A Column used twice is copied, which multiplies at each level."""
    return F.transform(F.array(value), body)[0]
