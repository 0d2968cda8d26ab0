"""The DataFrame forms of the joins. The SQL forms are in *.sql."""

from __future__ import annotations

from typing import TYPE_CHECKING

from aggregations import Params, both_years
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

SALTS = 16


def com_join(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Both years' commercial tickets. With one key, the join is a cross product."""
    earlier, later = (
        commercial(tables, year).select("plate_type", f"summons_{year}").distinct()
        for year in (2015, 2016)
    )
    return earlier.join(later, "plate_type").select("summons_2015", "summons_2016")


def bucketed_join(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Both years' tickets for commercial vehicles of 2001: a cross product too."""
    earlier, later = (
        commercial(tables, year).where(F.col("vehicle_year") == 2001) for year in (2015, 2016)
    )
    pairs = earlier.join(later, ["vehicle_year", "plate_type"])
    return pairs.select("summons_2015", "summons_2016")


def commercial(tables: Tables, year: int) -> DataFrame:
    tickets = tables[f"violations_{year}"].where(F.col("plate_type") == "COM")
    return tickets.withColumnRenamed("summons_number", f"summons_{year}")


def repeat_offenders(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """The ten vehicles with most pairs of tickets, one from each year, for the same violation."""
    earlier, later = tables["violations_2015"], tables["violations_2016"]
    vehicle = ["plate_id", "registration_state"]
    return (
        earlier.join(later, vehicle)
        .groupBy(*vehicle)
        .agg(F.count_if(earlier["violation_code"] == later["violation_code"]).alias("repeats"))
        .orderBy(F.desc("repeats"), *vehicle)
        .limit(10)
    )


def lookup_join(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return by_category(both_years(tables).join(tables["plate_types"], "plate_type", "left"))


def salted_join(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    """Spreads each plate type over several keys, and repeats the lookup for each."""
    tickets = both_years(tables).withColumn("salt", F.pmod(F.hash("summons_number"), SALTS))
    every_salt = F.explode(F.sequence(F.lit(0), F.lit(SALTS - 1)))
    types = tables["plate_types"].withColumn("salt", every_salt)
    return by_category(tickets.join(types, ["plate_type", "salt"], "left"))


def by_category(joined: DataFrame) -> DataFrame:
    """The count comes after the join, so that every ticket passes through what is measured."""
    counts = joined.groupBy("category").agg(F.count("*").alias("violations"))
    return counts.orderBy(F.desc("violations"), "category")
