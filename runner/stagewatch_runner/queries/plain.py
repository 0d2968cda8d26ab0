"""Brings every value that Spark has into Python, which lacks some types and some years."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta, timezone
from typing import Any

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql import types as T

_PLAIN = (
    T.NumericType,
    T.StringType,
    T.BinaryType,
    T.BooleanType,
    T.DateType,
    T.TimestampType,
    T.TimestampNTZType,
    T.DayTimeIntervalType,
    T.NullType,
)
_EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
# After 400 years the calendar repeats.
_CYCLE_DAYS = 146_097
_DAY_MICROSECONDS = 86_400_000_000


def with_plain_types(frame: DataFrame) -> DataFrame:
    """Casts a VARIANT to JSON, and any other type that Python lacks to text."""
    fields = frame.schema.fields
    if all(_is_plain(field.dataType) for field in fields):
        return frame
    return frame.toDF(*positional_names(len(fields))).select(
        *(_plain(F.col(f"c{at}"), each.dataType).alias(each.name) for at, each in enumerate(fields))
    )


def positional_names(count: int) -> list[str]:
    return [f"c{at}" for at in range(count)]


def positional(kind: T.DataType) -> T.DataType:
    """With each struct's fields named by their places, since names may repeat."""
    if isinstance(kind, T.ArrayType):
        return T.ArrayType(positional(kind.elementType))
    if isinstance(kind, T.MapType):
        return T.MapType(positional(kind.keyType), positional(kind.valueType))
    if isinstance(kind, T.StructType):
        kinds = [positional(field.dataType) for field in kind.fields]
        return T.StructType(list(map(T.StructField, positional_names(len(kinds)), kinds)))
    # Parquet has neither a type for null nor collations.
    return T.StringType() if isinstance(kind, (T.NullType, T.StringType)) else kind


def holds_type(kind: T.DataType, wanted: type | tuple[type, ...]) -> bool:
    return any(isinstance(leaf, wanted) for leaf in _leaves(kind))


def holds_calendar_interval(kind: T.DataType) -> bool:
    """By its name, since PySpark 3.5 has no class for it."""
    return any(leaf.typeName() == "interval" for leaf in _leaves(kind))


def _leaves(kind: T.DataType) -> list[T.DataType]:
    if isinstance(kind, T.ArrayType):
        return _leaves(kind.elementType)
    if isinstance(kind, T.MapType):
        return _leaves(kind.keyType) + _leaves(kind.valueType)
    if isinstance(kind, T.StructType) and kind.fields:
        return [leaf for field in kind.fields for leaf in _leaves(field.dataType)]
    return [kind]


def _is_plain(kind: T.DataType) -> bool:
    return all(isinstance(leaf, _PLAIN) for leaf in _leaves(kind))


def _plain(value: Column, kind: T.DataType) -> Column:
    if _is_plain(kind):
        return value
    if isinstance(kind, T.ArrayType):
        return F.transform(value, lambda item: _plain(item, kind.elementType))
    if isinstance(kind, T.MapType):
        keyed = F.transform_keys(value, lambda key, _: _plain(key, kind.keyType))
        return F.transform_values(keyed, lambda _, item: _plain(item, kind.valueType))
    if isinstance(kind, T.StructType) and kind.fields:
        places = [T.StructField(f"c{at}", each.dataType) for at, each in enumerate(kind.fields)]
        renamed = value.cast(T.StructType(places))
        fields = [
            _plain(renamed[place.name], place.dataType).alias(name)
            for place, name in zip(places, kind.names)
        ]
        return F.when(value.isNotNull(), F.struct(*fields))
    if isinstance(kind, T.UserDefinedType):
        return _plain(F.unwrap_udt(value), kind.sqlType())
    return F.to_json(value) if kind.typeName() == "variant" else value.cast("string")


@contextmanager
def any_year() -> Iterator[None]:
    """PySpark fails on the first day of year 1, and on any year before it or after 9999."""
    fallbacks: dict[Any, Callable[[int], object]] = {
        T.DateType: _far_date,
        T.TimestampType: _far_timestamp,
        T.TimestampNTZType: _far_timestamp,
    }
    originals = {kind: kind.fromInternal for kind in fallbacks}
    for kind, fallback in fallbacks.items():
        kind.fromInternal = _falling_back(originals[kind], fallback)
    try:
        yield
    finally:
        for kind, original in originals.items():
            kind.fromInternal = original


def _falling_back(
    convert: Callable[[T.DataType, int], object], fallback: Callable[[int], object]
) -> Callable[[T.DataType, int], object]:
    def from_internal(kind: T.DataType, value: int) -> object:
        try:
            return convert(kind, value)
        except (ValueError, OverflowError, OSError):
            return fallback(value)

    return from_internal


def _far_date(days: int) -> str:
    cycles, rest = divmod(days, _CYCLE_DAYS)
    alike: date = _EPOCH.date() + timedelta(days=rest)
    return f"{alike.year + 400 * cycles:+05}-{alike:%m-%d}"


def _far_timestamp(microseconds: int) -> datetime | str:
    try:
        return _EPOCH + timedelta(microseconds=microseconds)
    except OverflowError:
        days, rest = divmod(microseconds, _DAY_MICROSECONDS)
        return f"{_far_date(days)}T{(_EPOCH + timedelta(microseconds=rest)).time()}Z"
