"""Forgets the databases, tables, views and functions that a query creates.

Only the application's own catalog is touched. In a metastore, what is new may be someone else's.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import (
    java_class,
    private_field,
    scala_context,
    scala_session,
    to_python,
)


class _Contents(NamedTuple):
    tables: set[str]
    functions: set[str]


@contextmanager
def restoring_catalog(spark: SparkSession) -> Iterator[None]:
    manager, own = _catalog_manager(spark), _own_catalog(spark)
    catalog, namespace = manager.currentCatalog().name(), manager.currentNamespace()
    before = own.contents() if own else {}
    try:
        yield
    finally:
        manager.setCurrentCatalog(catalog)
        if not java_class("java.util.Objects").deepEquals(namespace, manager.currentNamespace()):
            manager.setCurrentNamespace(namespace)
        if own:
            own.keep_only(before)


class _OwnCatalog:
    """Entries are taken out directly, since DROP deletes a LOCATION wherever it is."""

    def __init__(self, spark: SparkSession, in_memory: Any) -> None:
        self._session_catalog = scala_session(spark).sessionState().catalog()
        self._hadoop_conf = scala_context(spark).hadoopConfiguration()
        self._catalog = in_memory
        self._databases = private_field(in_memory, "catalog").get(in_memory)
        self._warehouse = in_memory.getDatabase("default").locationUri().toString().rstrip("/")

    def contents(self) -> dict[str, _Contents]:
        return {
            database: _Contents(
                set(to_python(self._catalog.listTables(database))),
                set(to_python(self._catalog.listFunctions(database, "*"))),
            )
            for database in to_python(self._catalog.listDatabases())
        }

    def keep_only(self, kept: dict[str, _Contents]) -> None:
        found = self.contents()
        if found == kept:
            return
        for database, now in found.items():
            before = kept.get(database, _Contents(set(), set()))
            for table in now.tables - before.tables:
                self._drop_table(database, table)
            for function in now.functions - before.functions:
                self._catalog.dropFunction(database, function)
            if database not in kept:
                self._databases.remove(database)
        self._session_catalog.invalidateAllCachedTables()

    def _drop_table(self, database: str, name: str) -> None:
        table = self._catalog.getTable(database, name)
        self._databases.apply(database).tables().remove(name)
        if table.tableType().name() != "MANAGED":
            return
        if table.location().toString().startswith(f"{self._warehouse}/"):
            path = java_class("org.apache.hadoop.fs.Path")(table.location())
            path.getFileSystem(self._hadoop_conf).delete(path, True)


@cache
def _catalog_manager(spark: SparkSession) -> Any:
    return scala_session(spark).sessionState().catalogManager()


@cache
def _own_catalog(spark: SparkSession) -> _OwnCatalog | None:
    catalog = scala_session(spark).sharedState().externalCatalog().unwrapped()
    is_own = catalog.getClass().getSimpleName() == "InMemoryCatalog"
    return _OwnCatalog(spark, catalog) if is_own else None
