"""Drops what a query leaves in the application, so that the next one gains nothing from it.

A new session per query would be simpler, but Spark 4 gives each session its own class loader and
Python workers, which would undo the warm-up.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from pyspark.sql import SparkSession

from stagewatch_runner.spark.caches import cached_plans, persisted_rdds, unpersist
from stagewatch_runner.spark.jvm import private_field, scala_context, scala_session


@contextmanager
def dropping_leftovers(spark: SparkSession) -> Iterator[None]:
    """Drops what the block cached, and every temporary view. Earlier caches stay."""
    context, parts = scala_context(spark), _parts_of(spark)
    plans = cached_plans(spark).get()
    rdds = persisted_rdds(spark)
    first_shuffle, first_broadcast = context.newShuffleId(), parts.next_broadcast()
    try:
        yield
    finally:
        _drop_temporary_objects(parts)
        cached_plans(spark).set(plans)
        unpersist(spark, persisted_rdds(spark) - rdds)
        # Left to the garbage collector, these would go in the middle of a later trial.
        _drop_broadcasts(parts, range(first_broadcast, parts.next_broadcast()))
        _drop_shuffles(parts, range(first_shuffle, context.newShuffleId() + 1))


class _Parts:
    """Where Spark keeps these things. Found once, since each step is a call to the JVM."""

    def __init__(self, spark: SparkSession) -> None:
        session, context = scala_session(spark), scala_context(spark)
        state = session.sessionState()
        self.catalog = state.catalog()
        self.global_views = self.catalog.globalTempViewManager()
        has_variables = not spark.version.startswith("3.")
        self.variables = state.catalogManager().tempVariableManager() if has_variables else None
        self.cleaner = context.cleaner().get() if context.cleaner().isDefined() else None
        self.broadcasts = context.env().broadcastManager()
        self.broadcast_ids = private_field(self.broadcasts, "nextBroadcastId")
        # So that an outer block does not go through those of all its inner blocks again.
        self.dropped_broadcasts: set[int] = set()
        self.dropped_shuffles: set[int] = set()

    def next_broadcast(self) -> int:
        return int(self.broadcast_ids.get(self.broadcasts))


_parts_of = cache(_Parts)


def _drop_broadcasts(parts: _Parts, ids: range) -> None:
    """Waits only for the last, since Spark drops broadcasts in the order that it is asked."""
    left = [each for each in ids if each not in parts.dropped_broadcasts]
    for broadcast in left:
        parts.broadcasts.unbroadcast(broadcast, True, broadcast == left[-1])
    parts.dropped_broadcasts.update(left)


def _drop_shuffles(parts: _Parts, ids: range) -> None:
    """The first and the last ID were taken only to mark the block's bounds."""
    for shuffle in ids[1:-1]:
        if parts.cleaner is not None and shuffle not in parts.dropped_shuffles:
            parts.cleaner.doCleanupShuffle(shuffle, True)
    parts.dropped_shuffles.update(ids)


def _drop_temporary_objects(parts: _Parts) -> None:
    # Unlike dropTempView, this leaves the cache of a table that a view merely renames.
    parts.catalog.clearTempTables()
    parts.global_views.clear()
    if parts.variables is not None:
        parts.variables.clear()
