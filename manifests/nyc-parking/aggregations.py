"""The DataFrame forms of the queries on repartitioning and caching. The SQL forms are in *.sql."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

Params = Mapping[str, str]
Frames = tuple[DataFrame, ...]


def plate_counts(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return counts(both_years(tables))


def plate_counts_87(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return counts(both_years(tables).select("plate_type").repartition(87, "plate_type"))


def plate_counts_200(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return counts(both_years(tables).select("plate_type").repartition(200, "plate_type"))


def summaries(spark: SparkSession, tables: Tables, params: Params) -> Frames:
    """Two aggregations of one repartitioned frame, each of which reads and shuffles it anew."""
    tickets = repartitioned(tables)
    return counts(tickets), mean_years(tickets)


def summaries_cached(spark: SparkSession, tables: Tables, params: Params) -> Frames:
    tickets = repartitioned(tables).cache()
    tickets.count()  # Fills the cache at once, so that its cost shows as the trial's `build`.
    return counts(tickets), mean_years(tickets)


def state_split(spark: SparkSession, tables: Tables, params: Params) -> Frames:
    tickets = both_years(tables)
    states = ("NY", "NJ", "CT", "AZ")
    return tuple(tickets.where(F.col("registration_state") == state) for state in states)


def both_years(tables: Tables) -> DataFrame:
    return tables["violations_2015"].union(tables["violations_2016"])


def repartitioned(tables: Tables) -> DataFrame:
    return both_years(tables).select("plate_type", "vehicle_year").repartition(87, "plate_type")


def counts(tickets: DataFrame) -> DataFrame:
    by_type = tickets.groupBy("plate_type").agg(F.count("*").alias("violations"))
    return in_order(by_type, F.desc("violations"), "plate_type")


def mean_years(tickets: DataFrame) -> DataFrame:
    mean = F.avg(F.nullif(F.col("vehicle_year"), F.lit(0))).alias("mean_vehicle_year")
    return in_order(tickets.groupBy("plate_type").agg(mean), "plate_type")


def in_order(few_rows: DataFrame, *order: Column | str) -> DataFrame:
    """orderBy would run the stage before it twice, to sample it, which is unfair to repartition."""
    return few_rows.repartition(1).sortWithinPartitions(*order)
