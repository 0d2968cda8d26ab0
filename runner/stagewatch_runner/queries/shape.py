"""What a DataFrame says of its rows that their values do not: inner names, and order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pyspark.sql import DataFrame
from pyspark.sql.types import ArrayType, DataType, MapType, StructType

# A subquery is not among them, since SQL does not keep its order.
_KEEP_ORDER = ("GlobalLimit", "LocalLimit", "Offset", "Filter", "ResolvedHint", "Project")


def field_names(kind: DataType) -> list[str]:
    """Of the structs inside a type, at any depth, as paths."""
    if isinstance(kind, ArrayType):
        return field_names(kind.elementType)
    if isinstance(kind, MapType):
        return field_names(kind.keyType) + field_names(kind.valueType)
    if not isinstance(kind, StructType):
        return []
    return [
        ".".join([field.name, *inner])
        for field in kind.fields
        for inner in [[path] for path in field_names(field.dataType)] or [[]]
    ]


def sort_keys(frame: DataFrame) -> list[int]:
    """The columns by which the rows are sorted, up to the first key that is not a column."""
    plan: Any = frame._jdf.queryExecution().analyzed()
    columns = [_id_of(column) for column in _items(plan.output())]
    while (kind := _kind(plan)) in (*_KEEP_ORDER, "WithCTE"):
        sources = _renamed(plan)
        columns = [sources.get(column, column) for column in columns]
        plan = plan.plan() if kind == "WithCTE" else plan.child()
    if kind != "Sort" or not getattr(plan, "global")():
        return []
    # ORDER BY may know a column by the name that it had before the SELECT.
    sources = _renamed(plan.child())
    columns = [sources.get(column, column) for column in columns]
    keys = []
    for order in _items(plan.order()):
        key = _id_of(order.child())
        key = sources.get(key, key)
        if key is None or key not in columns:
            break
        keys.append(columns.index(key))
    return keys


def _renamed(plan: Any) -> dict[int | None, int]:
    """The columns that this step only renames, and their sources."""
    aliases = [each for each in _items(plan.expressions()) if _kind(each) == "Alias"]
    sources = {alias.exprId().id(): _id_of(alias.child()) for alias in aliases}
    return {column: source for column, source in sources.items() if source is not None}


def _kind(node: Any) -> str:
    return str(node.nodeName())


def _id_of(expression: Any) -> int | None:
    return expression.exprId().id() if _kind(expression) == "AttributeReference" else None


def _items(sequence: Any) -> Iterator[Any]:
    return (sequence.apply(index) for index in range(sequence.size()))
