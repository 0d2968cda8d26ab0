"""The DataFrame and RDD forms of queries 1 to 3. The SQL forms are in query*.sql."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from pyspark.sql import DataFrame, SparkSession, Window
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

Params = Mapping[str, str]

# Positions in the tuples of tables.rdd("crimes"): the order of the columns in pipeline.yaml.
TIME_OCCURRED, PREMISES = 1, 5
TOP = 3


def query1_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Each year's three months with most reports."""
    busiest_first = Window.partitionBy("year").orderBy(F.desc("crime_total"), "month")
    return (
        tables["crimes"]
        .groupBy(F.year("reported").alias("year"), F.month("reported").alias("month"))
        .agg(F.count("*").alias("crime_total"))
        .withColumn("rank", F.row_number().over(busiest_first))
        .where(F.col("rank") <= TOP)
        .orderBy("year", "rank")
    )


def query2_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Crimes in the street, by part of the day."""
    time = F.col("time_occurred")
    part = (
        F.when(time.between(500, 1159), "Morning")
        .when(time.between(1200, 1659), "Noon")
        .when(time.between(1700, 2059), "Afternoon")
        .otherwise("Night")
    )
    return (
        tables["crimes"]
        .where(F.col("premises") == "STREET")
        .groupBy(part.alias("part_of_day"))
        .agg(F.count("*").alias("crime_total"))
        .orderBy(F.desc("crime_total"), "part_of_day")
    )


def query2_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[str, int]]:
    # With four keys, each partition's counts can go straight to the driver, with no shuffle.
    counts = (
        tables.rdd("crimes")
        .filter(lambda crime: crime[PREMISES] == "STREET")
        .map(lambda crime: part_of_day(crime[TIME_OCCURRED]))
        .countByValue()
    )
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))


def part_of_day(time: int) -> str:
    if not 500 <= time < 2100:
        return "Night"
    if time < 1200:
        return "Morning"
    return "Noon" if time < 1700 else "Afternoon"


def query3_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """The descent of one year's victims in the three richest and the three poorest ZIPs."""
    # One pass finds both that year's victims and the ZIPs that had any in any year.
    per_zip = (
        tables["crimes"]
        .where((F.col("descent") != "X") & (F.col("sex") != "X"))  # Null fails this too.
        .join(tables["geocodes"], ["latitude", "longitude"])
        .groupBy("zip", "descent")
        .agg(F.count_if(F.year("reported") == int(params["year"])).alias("victims"))
    )
    ranked = per_zip.join(tables["income"], "zip").select(
        "descent",
        "victims",
        F.dense_rank().over(Window.orderBy(F.desc("median_income"), "zip")).alias("from_richest"),
        F.dense_rank().over(Window.orderBy("median_income", "zip")).alias("from_poorest"),
    )
    return (
        ranked.where((F.least("from_richest", "from_poorest") <= TOP) & (F.col("victims") > 0))
        .groupBy("descent")
        .agg(F.sum("victims").alias("victims"))
        .orderBy(F.desc("victims"), "descent")
    )
