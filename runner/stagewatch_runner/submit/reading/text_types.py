"""Gives types to the columns that were read as text, at any depth."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql import types as T

from stagewatch_runner.answers.kinds import type_name
from stagewatch_runner.spark.formats import quoted
from stagewatch_runner.submit.reading.loading import Loaded, Origin
from stagewatch_runner.submit.reading.source import UNPARSED
from stagewatch_runner.submit.reading.spelling import Scalar, Sign


def with_types(
    loaded: Loaded, allows_more_than_noise: bool, like: Mapping[str, T.DataType] | None = None
) -> DataFrame:
    """A column takes its type in `like` if every value fits, and else the one that they show."""
    like = like or {}
    nodes = {
        name: _Node(quoted(name), kind, like.get(name), origin is Origin.JSON)
        for name, kind, origin in loaded.columns()
        if origin in (Origin.CSV, Origin.JSON) or name in like
    }
    if not nodes:
        return loaded.frame
    leaves = [leaf for node in nodes.values() for leaf in node.leaves()]
    [signs] = loaded.frame.selectExpr(*(f"bit_or({sql})" for _, sql in leaves)).collect()
    for (leaf, _), found in zip(leaves, signs):
        leaf.signs = Sign(found or 0)

    def typed(name: str, origin: Origin) -> Column | None:
        node = nodes.get(name)
        if node and node.like and node.fits():
            return F.expr(node.adopted()).cast(node.like)
        if not node or origin is Origin.FOLDER:
            return F.col(quoted(name))
        if node.is_absent():
            return None if origin is Origin.JSON or name == UNPARSED else F.col(quoted(name))
        return F.expr(node.guessed(allows_more_than_noise))

    columns = {name: typed(name, origin) for name, _, origin in loaded.columns()}
    return loaded.frame.select(*(c.alias(name) for name, c in columns.items() if c is not None))


@dataclass
class _Node:
    """A column, or a field or the items of an array within one."""

    sql: str
    kind: T.DataType
    like: T.DataType | None
    is_json: bool
    depth: int = 0
    # Of all its values, if it is a scalar.
    signs: Sign = field(default=Sign(0))

    def __post_init__(self) -> None:
        self._scalar = Scalar(self.sql, self.is_json)
        self._item = f"item{self.depth}"
        self._parts: dict[str, _Node] = {}
        like, rest = self.like, (self.is_json, self.depth + 1)
        if isinstance(self.kind, T.ArrayType):
            inner = like.elementType if isinstance(like, T.ArrayType) else None
            self._parts[""] = _Node(self._item, self.kind.elementType, inner, *rest)
        for each in self.kind.fields if isinstance(self.kind, T.StructType) else ():
            sql = f"{self.sql}.{quoted(each.name)}"
            self._parts[each.name] = _Node(sql, each.dataType, _inner(like, each.name), *rest)

    def leaves(self) -> Iterator[tuple[_Node, str]]:
        """Each scalar within it, and the SQL for that scalar's signs in one row."""
        if not self._parts:
            fits = f"{self.sql} IS NULL OR {self._scalar.fits(self.like)}" if self.like else "true"
            yield self, f"({self._scalar.sign()}) | if({fits}, 0, {Sign.MISFIT:d})"
        for leaf, sql in (each for part in self._parts.values() for each in part.leaves()):
            if isinstance(self.kind, T.ArrayType):
                seen = f"seen{self.depth}"
                merge = f"({seen}, {self._item}) -> {seen} | ({sql})"
                sql = f"coalesce(aggregate({self.sql}, 0, {merge}), 0)"
            yield leaf, sql

    def is_absent(self) -> bool:
        """Writers of JSON differ in whether they leave out a key whose value is null."""
        if isinstance(self.kind, T.ArrayType):
            return False
        return not self.signs and all(part.is_absent() for part in self._parts.values())

    def guessed(self, allows_more_than_noise: bool) -> str:
        if self.is_absent():
            return "NULL"
        if not self._parts:
            return self._scalar.guessed(self.signs & ~Sign.MISFIT, allows_more_than_noise)
        return self._built(
            {name: part.guessed(allows_more_than_noise) for name, part in self._present().items()}
        )

    def fits(self) -> bool:
        if self.is_absent():
            return True
        if self.like is None or self.signs & Sign.MISFIT:
            return False
        # A float is printed with its point, so these were of another type.
        if self.signs == Sign.WHOLE and type_name(self.like) in ("float", "double"):
            return False
        return all(part.fits() for part in self._present().values())

    def adopted(self) -> str:
        """In a form that can be cast to `like`."""
        if self.like is None or self.is_absent():
            return "NULL"
        if not self._parts:
            return self._scalar.cast(self.like)
        parts = {name: part.adopted() for name, part in self._present().items()}
        if isinstance(self.like, T.MapType):
            pairs = ", ".join(f"string(x'{key.encode().hex()}'), {v}" for key, v in parts.items())
            entries = f"map_filter(map({pairs}), (key, value) -> value IS NOT NULL)"
            return f"if({self.sql} IS NULL, NULL, {entries})"
        if isinstance(self.like, T.StructType):
            parts = {name: parts.get(name, "NULL") for name in self.like.names}
        return self._built(parts)

    def _present(self) -> dict[str, _Node]:
        is_array = isinstance(self.kind, T.ArrayType)
        return {
            name: part for name, part in self._parts.items() if is_array or not part.is_absent()
        }

    def _built(self, parts: Mapping[str, str]) -> str:
        if isinstance(self.kind, T.ArrayType):
            return f"transform({self.sql}, {self._item} -> {parts['']})"
        fields = ", ".join(f"{sql} AS {quoted(name)}" for name, sql in parts.items())
        return f"if({self.sql} IS NULL, NULL, struct({fields}))"


def _inner(kind: T.DataType | None, name: str) -> T.DataType | None:
    """JSON has objects for both structs and maps."""
    if isinstance(kind, T.StructType) and name in kind.names:
        return kind[name].dataType
    return kind.valueType if isinstance(kind, T.MapType) else None
