"""The DataFrame and RDD forms of the three queries. The SQL forms are in query*.sql."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Mapping
from datetime import date
from itertools import accumulate
from operator import add
from typing import TYPE_CHECKING, Any

from pyspark import RDD
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

Params = Mapping[str, str]

# Positions in the tuples of tables.rdd("disks"): the order of the columns in pipeline.yaml.
EVENT_DATE, SERIAL_NUMBER, MODEL, FAILURE, VAULT_ID, HOURS = range(6)
TOP = 10


def query1_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Days and vaults with exactly 2, 3 or 4 failures."""
    return (
        tables["disks"]
        .where("failure")
        .groupBy("event_date", "vault_id")
        .agg(F.count("*").alias("failures_count"))
        .where(F.col("failures_count").between(2, 4))
        .orderBy("event_date", "vault_id")
    )


def query1_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[date, int, int]]:
    counts = (
        tables.rdd("disks")
        .filter(lambda disk: disk[FAILURE])
        .map(lambda disk: ((disk[EVENT_DATE], disk[VAULT_ID]), 1))
        .reduceByKey(add)
        .filter(lambda pair: 2 <= pair[1] <= 4)
    )
    # At most a row per day and vault: sortByKey would spend two more jobs on sampling them.
    return sorted((day, vault, failures) for (day, vault), failures in counts.collect())


def query2_dataframe(
    spark: SparkSession, tables: Tables, params: Params
) -> tuple[DataFrame, DataFrame]:
    """The ten models, and the ten vaults, with most failures."""
    counts = tables["disks"].where("failure").groupBy("vault_id", "model").count()
    # The count is tiny, and a cached plan would keep all 200 of its shuffle partitions.
    counts = counts.coalesce(1).cache()
    failures = F.sum("count").alias("failures_count")
    models = F.array_join(F.sort_array(F.collect_list("model")), ",").alias("list_of_models")
    most = F.desc("failures_count")
    return (
        counts.groupBy("model").agg(failures).orderBy(most, "model").limit(TOP),
        counts.groupBy("vault_id").agg(failures, models).orderBy(most, "vault_id").limit(TOP),
    )


def query2_rdd(
    spark: SparkSession, tables: Tables, params: Params
) -> tuple[list[tuple[str, int]], list[tuple[int, int, str]]]:
    counts: RDD[tuple[tuple[int, str], int]] = (
        tables.rdd("disks")
        .filter(lambda disk: disk[FAILURE])
        .map(lambda disk: ((disk[VAULT_ID], disk[MODEL]), 1))
        .reduceByKey(add)
        .cache()
    )
    models = counts.map(lambda pair: (pair[0][1], pair[1])).reduceByKey(add)
    vaults = (
        counts.map(lambda pair: (pair[0][0], (pair[1], [pair[0][1]])))
        .reduceByKey(lambda a, b: (a[0] + b[0], a[1] + b[1]))
        .map(lambda pair: (pair[0], pair[1][0], ",".join(sorted(pair[1][1]))))
    )
    return models.takeOrdered(TOP, most_failures), vaults.takeOrdered(TOP, most_failures)


def most_failures(row: tuple[Any, ...]) -> Any:
    """A sort key that breaks ties by the model or vault."""
    return -row[1], row[0]


def query3_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """The spread of each disk's greatest hours, for those that failed and those that did not."""

    def percentile(percent: int) -> Column:
        nearest_rank = f"percentile_disc({percent / 100}) WITHIN GROUP (ORDER BY hours)"
        return F.expr(nearest_rank).alias(f"p{percent}")

    return (
        tables["disks"]
        .groupBy("serial_number")
        .agg(
            F.max("failure").cast("int").alias("failure"), F.max("s9_power_on_hours").alias("hours")
        )
        .groupBy("failure")
        .agg(
            F.min("hours").alias("min"),
            *map(percentile, (25, 50, 75)),
            F.max("hours").alias("max"),
            F.count("*").alias("count"),
        )
        .orderBy("failure")
    )


def query3_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[float, ...]]:
    # Only a histogram reaches the driver. It grows with the distinct hours, not with the disks.
    histogram = (
        tables.rdd("disks")
        .map(lambda disk: (disk[SERIAL_NUMBER], (disk[FAILURE], disk[HOURS])))
        .reduceByKey(lambda a, b: (a[0] or b[0], max(a[1], b[1])))
        .values()
        .countByValue()
    )
    groups: dict[bool, dict[float, int]] = {}
    for (failed, hours), disks in histogram.items():
        groups.setdefault(failed, {})[hours] = disks
    return [(int(failed), *spread(groups[failed])) for failed in sorted(groups)]


def spread(histogram: Mapping[float, int]) -> tuple[float, ...]:
    """Minimum, quartiles by nearest rank, maximum and count."""
    values = sorted(histogram)
    ranks = list(accumulate(histogram[value] for value in values))
    count = ranks[-1]
    quartiles = (values[bisect_left(ranks, math.ceil(p * count))] for p in (0.25, 0.5, 0.75))
    return (values[0], *quartiles, values[-1], count)
