"""Drops what a query leaves in the application, so that the next one gains nothing from it.

A new session per query would be simpler, but Spark 4 gives each session its own class loader and
Python workers, which would undo the warm-up.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import java, scala_context, scala_session, to_python


@contextmanager
def dropping_leftovers(spark: SparkSession) -> Iterator[None]:
    """What was cached before the block stays. No temporary view does."""
    session, context = scala_session(spark), scala_context(spark)
    cache_manager = session.sharedState().cacheManager()
    # Spark has no call that lists the cached plans, or that drops only some of them.
    cached_plans = _private_field(cache_manager, "cachedData")
    plans = cached_plans.get(cache_manager)
    rdds = persisted_rdds(spark)
    functions = _functions(session)
    first_shuffle, first_broadcast = context.newShuffleId(), _next_broadcast_id(spark)
    try:
        yield
    finally:
        _drop_temporary_objects(spark, functions)
        cached_plans.set(cache_manager, plans)
        for rdd in persisted_rdds(spark) - rdds:
            context.unpersistRDD(rdd, True)
        # Left to the garbage collector, these would go in the middle of a later trial.
        if context.cleaner().isDefined():
            for shuffle in range(first_shuffle + 1, context.newShuffleId()):
                context.cleaner().get().doCleanupShuffle(shuffle, True)
        broadcasts = context.env().broadcastManager()
        for broadcast in range(first_broadcast, _next_broadcast_id(spark)):
            broadcasts.unbroadcast(broadcast, True, True)


def persisted_rdds(spark: SparkSession) -> set[int]:
    """Their IDs. A filled DataFrame cache is among them."""
    return set(to_python(scala_context(spark).getPersistentRDDs().keys()))


def _drop_temporary_objects(spark: SparkSession, functions_to_keep: set[str]) -> None:
    session = scala_session(spark)
    state = session.sessionState()
    # Unlike dropTempView, this leaves the cache of a table that a view merely renames.
    state.catalog().clearTempTables()
    state.catalog().globalTempViewManager().clear()
    for name in _functions(session) - functions_to_keep:
        state.catalog().dropTempFunction(name, True)
    if not spark.version.startswith("3."):
        state.catalogManager().tempVariableManager().clear()


def _functions(session: Any) -> set[str]:
    registry = session.sessionState().functionRegistry()
    return {each["funcName"] for each in to_python(registry.listFunction())}


def _next_broadcast_id(spark: SparkSession) -> int:
    manager = scala_context(spark).env().broadcastManager()
    return int(_private_field(manager, "nextBroadcastId").get(manager))


def _private_field(owner: Any, name: str) -> Any:
    fields = java().org.apache.commons.lang3.reflect.FieldUtils
    return fields.getDeclaredField(owner.getClass(), name, True)
