"""What the application has cached, and which of it a query can see."""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import (
    drain_listeners,
    private_field,
    scala_context,
    scala_session,
    status_store,
    to_python,
)


class CachedPlans:
    """The list in which Spark looks for a cache of any part of a query.

    Spark has no call that lists its entries, or drops only some. The list is immutable, so one that
    was taken out can be put back. Its blocks stay in memory meanwhile, where no query finds them.
    """

    def __init__(self, spark: SparkSession) -> None:
        self._manager = scala_session(spark).sharedState().cacheManager()
        self._field = private_field(self._manager, "cachedData")

    def get(self) -> Any:
        return self._field.get(self._manager)

    def set(self, plans: Any) -> None:
        self._field.set(self._manager, plans)


cached_plans = cache(CachedPlans)


def persisted_rdds(spark: SparkSession) -> set[int]:
    """Returns the IDs of the persisted RDDs, which include each filled DataFrame cache."""
    return set(to_python(_persisted_ids(spark)))


def unpersist(spark: SparkSession, rdds: Collection[int]) -> None:
    for rdd in rdds:
        scala_context(spark).unpersistRDD(rdd, True)


def all_in_memory(spark: SparkSession, rdds: Collection[int]) -> bool:
    """False if a partition of one of them was evicted, or never fitted."""
    if not rdds:
        return True
    drain_listeners(spark)
    return all(
        each["numCachedPartitions"] == each["numPartitions"] and not each["diskUsed"]
        for each in to_python(status_store(spark).rddList(False))
        if each["id"] in rdds
    )


@cache
def _persisted_ids(spark: SparkSession) -> Any:
    """Returns a live view, which changes as RDDs are persisted and dropped."""
    return scala_context(spark).persistentRdds().keySet()
