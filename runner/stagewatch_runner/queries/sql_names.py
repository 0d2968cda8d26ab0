"""What the tables of a script are called here, where its own catalog and schemas are missing."""

from __future__ import annotations

from collections.abc import Callable, Collection

from pyspark.errors import AnalysisException
from pyspark.sql import SparkSession

from stagewatch_runner.queries.sql_syntax import Node

Name = tuple[str, ...]


def name_of(reference: Node) -> Name:
    """Empty for IDENTIFIER(...), which is known only when it runs."""
    whole = [
        each for each in reference.find_all("multipartIdentifier") if each.span == reference.span
    ]
    parts = [part for each in whole for part in each.find_all("errorCapturingIdentifier")]
    return tuple(part.text.strip('`"').lower() for part in parts)


class TableNames:
    """Maps a script's table names to those used here. It must see the statements in order."""

    def __init__(self, spark: SparkSession, datasets: Collection[str]) -> None:
        self._catalog = spark.catalog
        self._datasets = {name.lower() for name in datasets}
        self._current: Name = ()
        self._schemas: set[Name] = set()
        # What the script has created, and each one's name here.
        self._own: dict[Name, Name] = {}
        self._as_dataset: dict[str, Name] = {}

    def add_schema(self, name: Name) -> None:
        self._schemas.add(name)

    def has_schema(self, name: Name) -> bool:
        return name in self._schemas or _exists(self._catalog.databaseExists, name)

    def is_own(self, name: Name) -> bool:
        return self._key(name) in self._own

    def use(self, schema: Name) -> None:
        self._current = schema

    def claim(self, name: Name, is_view: bool) -> Name:
        """Names a table that the script creates, so that it hides no dataset or real table."""
        key = self._key(name)
        if key not in self._own:
            # A view is temporary, and so has no schema.
            schema = key[:-1] if len(key) > 1 and not is_view and self.has_schema(key[:-1]) else ()
            new = (*schema, key[-1])
            while self._is_taken(new):
                new = (*schema, f"{new[-1]}_")
            self._own[key] = new
        return self._own[key]

    def find(self, name: Name) -> Name | None:
        """Returns the name to use in place of `name`, or None to leave it as it is."""
        if own := self._own.get(self._key(name)):
            return own
        if len(name) < 2 or name[-1] not in self._datasets:
            return None
        if _exists(self._catalog.tableExists, name):
            return None
        first = self._as_dataset.setdefault(name[-1], name)
        if any(ours != theirs for ours, theirs in zip(first[::-1], name[::-1])):
            both = f"{'.'.join(first)} and {'.'.join(name)}"
            raise ValueError(f"{both} would both be the dataset {name[-1]}. Give each its own name")
        return name[-1:]

    def _is_taken(self, name: Name) -> bool:
        is_dataset = len(name) == 1 and name[0] in self._datasets
        return is_dataset or name in self._own.values() or _exists(self._catalog.tableExists, name)

    def _key(self, name: Name) -> Name:
        """The same for every way to spell one table."""
        name = (*self._current, *name) if len(name) == 1 else name
        for default in ("spark_catalog", "default"):
            name = name[1:] if len(name) > 1 and name[0] == default else name
        return name


def quoted(name: Name) -> str:
    return ".".join(f"`{part}`" for part in name)


def _exists(look_up: Callable[[str], bool], name: Name) -> bool:
    try:
        return look_up(quoted(name))
    except AnalysisException:  # Its catalog is unknown.
        return False
