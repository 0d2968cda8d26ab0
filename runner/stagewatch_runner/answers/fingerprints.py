"""The rules of values.py as Spark expressions, for rows that never leave the JVM."""

from __future__ import annotations

from collections.abc import Callable

from pyspark.sql import Column
from pyspark.sql import functions as F
from pyspark.sql import types as T

from stagewatch_runner.answers.values import HALF_A_CENT, LARGEST_FLOAT_ID, NOISE
from stagewatch_runner.queries.plain import holds_type

FLOATS = (T.FloatType, T.DoubleType)

NumberHash = Callable[[Column, T.DataType], Column]

# Below this, a double cannot resolve a cell of the grid.
_FINEST_GRID = 1e-11
# Below this, a double resolves a small part of a cent.
_LARGEST_IN_CENTS = 1e12
_NUMBERS = "array<struct<value:double,hash:bigint,whole:boolean,float:boolean>>"


def fingerprint(value: Column, kind: T.DataType, number: NumberHash) -> Column:
    """Hashes a value, never to null. Spark's own hash skips nulls and joins adjacent arrays."""
    if isinstance(kind, T.MapType):
        return fingerprint(*_entries(value, kind), number)
    if isinstance(kind, T.ArrayType):
        items = F.transform(value, lambda item: fingerprint(item, kind.elementType, number))
        hashed = F.xxhash64(F.size(value), items)
    elif isinstance(kind, T.StructType):
        fields = [fingerprint(value[each.name], each.dataType, number) for each in kind.fields]
        hashed = F.xxhash64(F.lit(len(fields)), *fields)
    elif isinstance(kind, T.NumericType):
        hashed = number(value, kind)
    elif isinstance(kind, (T.StringType, T.DateType)):
        hashed = F.xxhash64(F.lit("text"), value.cast("string"))
    elif isinstance(kind, (T.TimestampType, T.TimestampNTZType)):
        hashed = F.xxhash64(F.lit("time"), value.cast("timestamp"))
    else:
        hashed = F.xxhash64(F.lit(kind.typeName()), value)
    return F.when(value.isNull(), F.lit(0).cast("long")).otherwise(hashed)


def exact(number: Column, kind: T.DataType) -> Column:
    """A whole number has the same hash in every type."""
    as_long = F.xxhash64(number.cast("long"))
    if isinstance(kind, T.IntegralType):
        return as_long
    real = number.cast("double")
    if isinstance(kind, FLOATS):
        other = F.xxhash64(F.lit("float"), real)
    else:
        other = F.xxhash64(
            F.floor(number).cast("decimal(38,0)"), (number % 1).cast("decimal(38,38)")
        )
    return F.when(_is_whole(number, kind) & (F.abs(real) < 2.0**63), as_long).otherwise(other)


def blurred(number: Column, kind: T.DataType) -> Column:
    """Gives every finite number the same hash."""
    return F.when(_is_finite(number), F.lit(1).cast("long")).otherwise(exact(number, kind))


def on_grid(tolerance: float) -> NumberHash:
    """Hashes numbers by their cell in a grid whose cells are just within the tolerance.

    Numbers with the same hash are close, but close numbers can fall into neighbouring cells.
    """
    if tolerance < _FINEST_GRID:
        return exact

    def cell(number: Column, kind: T.DataType) -> Column:
        if isinstance(kind, T.DecimalType):
            return exact(number, kind)
        real = number.cast("double")
        place = F.rint(F.log(F.abs(real)) / (0.9 * tolerance))
        # Whole numbers this large would share a cell with numbers that they must not equal.
        reach = 0.5 if isinstance(kind, FLOATS) else HALF_A_CENT
        is_an_id = (F.abs(real) * tolerance >= reach) & _is_whole(number, kind)
        return F.when(is_an_id, exact(number, kind)).otherwise(F.xxhash64(F.signum(real), place))

    return cell


def numbers_in(value: Column, kind: T.DataType) -> Column:
    """An array of its numbers, as `all_close` takes them. One that is not finite counts as 0."""
    none = F.array().cast(_NUMBERS)
    if not holds_type(kind, T.NumericType):
        return none
    if isinstance(kind, T.MapType):
        return numbers_in(*_entries(value, kind))
    if isinstance(kind, T.ArrayType):
        items = F.transform(value, lambda item: numbers_in(item, kind.elementType))
        return F.coalesce(F.flatten(items), none)
    if isinstance(kind, T.StructType):
        return F.concat(*(numbers_in(value[each.name], each.dataType) for each in kind.fields))
    described = F.struct(
        F.when(_is_finite(value), value.cast("double")).otherwise(0.0).alias("value"),
        exact(value, kind).alias("hash"),
        _is_whole(value, kind).alias("whole"),
        F.lit(isinstance(kind, FLOATS)).alias("float"),
    )
    return F.when(value.isNull(), none).otherwise(F.array(described))


def all_close(ours: Column, theirs: Column, tolerance: float) -> Column:
    def close(a: Column, b: Column) -> Column:
        scale = F.greatest(F.abs(a["value"]), F.abs(b["value"]))
        gap = F.abs(a["value"] - b["value"])
        are_ids = a["whole"] & b["whole"] & (scale < LARGEST_FLOAT_ID) & F.lit(tolerance <= NOISE)
        may_be_noise = (
            F.when(a["float"] & b["float"], ~are_ids)
            .when(a["float"] | b["float"], (gap < HALF_A_CENT) & (scale < _LARGEST_IN_CENTS))
            .otherwise(False)
        )
        return (a["hash"] == b["hash"]) | ((gap <= tolerance * scale) & may_be_noise)

    return F.coalesce(F.forall(F.zip_with(ours, theirs, close), lambda each: each), F.lit(False))


def _is_finite(number: Column) -> Column:
    # To Spark, NaN is greater than infinity.
    return F.abs(number.cast("double")) < float("inf")


def _is_whole(number: Column, kind: T.DataType) -> Column:
    if isinstance(kind, FLOATS):
        return _is_finite(number) & (F.rint(number) == number)
    return F.lit(True) if isinstance(kind, T.IntegralType) else number % 1 == 0


def _entries(value: Column, kind: T.MapType) -> tuple[Column, T.ArrayType]:
    """A map as an array, in an order that follows from its keys."""

    def order(a: Column, b: Column) -> Column:
        ours, theirs = (fingerprint(each["key"], kind.keyType, exact) for each in (a, b))
        return F.when(ours < theirs, -1).when(ours > theirs, 1).otherwise(0)

    entry = T.StructType().add("key", kind.keyType).add("value", kind.valueType)
    return F.array_sort(F.map_entries(value), order), T.ArrayType(entry)
