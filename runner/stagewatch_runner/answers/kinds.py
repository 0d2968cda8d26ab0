"""What an answer keeps of its columns' types, in a form that every version of Spark can open."""

from __future__ import annotations

from typing import Any, Union

from pyspark.sql import types as T

# A decimal's scale, those of a struct's fields, or those of an array's or a map's "items".
Scales = Union[int, list[Any], dict[str, Any], None]

# For fractions that were read from text and show no noise. They may have been floats or decimals.
PRINTED_FRACTION = T.DecimalType(37, 18)


def scales_in(kind: T.DataType) -> Scales:
    """None without a decimal. One of scale 0 is a whole number, to which nothing is rounded."""
    if isinstance(kind, T.ArrayType):
        items = scales_in(kind.elementType)
        return items and {"items": items}
    if isinstance(kind, T.MapType):
        values = scales_in(kind.valueType)
        return values and {"items": [None, values]}
    if isinstance(kind, T.StructType):
        fields = [scales_in(field.dataType) for field in kind.fields]
        return fields if any(fields) else None
    return kind.scale or None if isinstance(kind, T.DecimalType) else None


def holds_printed_fraction(kind: T.DataType) -> bool:
    return PRINTED_FRACTION.simpleString() in kind.simpleString()


def type_name(kind: T.DataType) -> str:
    """Without what a right rewrite changes in passing: nullability, and a decimal's digits."""
    if isinstance(kind, T.ArrayType):
        return f"array<{type_name(kind.elementType)}>"
    if isinstance(kind, T.MapType):
        return f"map<{type_name(kind.keyType)},{type_name(kind.valueType)}>"
    if isinstance(kind, T.StructType):
        return f"struct<{','.join(f'{each.name}:{type_name(each.dataType)}' for each in kind)}>"
    if isinstance(kind, T.DecimalType):
        return "double" if kind == PRINTED_FRACTION else "decimal"
    return kind.simpleString()
