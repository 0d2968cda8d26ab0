"""The DataFrame forms of query 4. Its two variants differ only in what computes the haversine."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

Params = Mapping[str, str]
Haversine = Callable[[Column, Column, Column, Column], Column]
# Firearm crimes by year, and crimes with any weapon by division.
Results = tuple[DataFrame, DataFrame]

EARTH_RADIUS_KM = 6371
FIREARMS = (100, 199)


def assigned_builtin(spark: SparkSession, tables: Tables, params: Params) -> Results:
    return assigned(tables, builtin_haversine)


def assigned_udf(spark: SparkSession, tables: Tables, params: Params) -> Results:
    return assigned(tables, udf_haversine)


def nearest_builtin(spark: SparkSession, tables: Tables, params: Params) -> Results:
    return nearest(tables, builtin_haversine)


def nearest_udf(spark: SparkSession, tables: Tables, params: Params) -> Results:
    return nearest(tables, udf_haversine)


def assigned(tables: Tables, haversine: Haversine) -> Results:
    pairs = armed_crimes(tables).alias("crime").join(tables["stations"].alias("station"), "area")
    distances = pairs.select("reported", "weapon_code", "division", km(haversine))
    figures = F.avg("km").alias("average_km"), F.count("*").alias("crime_total")
    firearms = distances.where(F.col("weapon_code").between(*FIREARMS))
    return (
        firearms.groupBy(F.year("reported").alias("year")).agg(*figures).orderBy("year"),
        distances.groupBy("division").agg(*figures).orderBy(F.desc("crime_total"), "division"),
    )


def nearest(tables: Tables, haversine: Haversine) -> Results:
    # Crimes share few places, so they are counted by place before the cross join.
    firearm_year = F.when(F.col("weapon_code").between(*FIREARMS), F.year("reported"))
    distances = (
        armed_crimes(tables)
        .groupBy("latitude", "longitude", firearm_year.alias("firearm_year"))
        .agg(F.count("*").alias("crimes"))
        .alias("crime")
        .crossJoin(tables["stations"].alias("station"))
        .select("crime.*", "division", km(haversine))
        .groupBy("latitude", "longitude", "firearm_year", "crimes")
        .agg(F.min(F.struct("km", "division")).alias("nearest"))
        .select(F.col("firearm_year").alias("year"), "crimes", "nearest.*")
    )
    figures = (
        (F.sum(F.col("km") * F.col("crimes")) / F.sum("crimes")).alias("average_km"),
        F.sum("crimes").alias("crime_total"),
    )
    return (
        distances.where(F.col("year").isNotNull()).groupBy("year").agg(*figures).orderBy("year"),
        distances.groupBy("division").agg(*figures).orderBy(F.desc("crime_total"), "division"),
    )


def armed_crimes(tables: Tables) -> DataFrame:
    # A crime with no location is at (0, 0), or has nulls.
    located = F.abs("latitude") + F.abs("longitude") > 0
    return tables["crimes"].where(F.col("weapon_code").isNotNull() & located)


def km(haversine: Haversine) -> Column:
    crime = F.col("crime.latitude"), F.col("crime.longitude")
    station = F.col("station.latitude"), F.col("station.longitude")
    return haversine(*crime, *station).alias("km")


def builtin_haversine(lat1: Column, lon1: Column, lat2: Column, lon2: Column) -> Column:
    north = F.sin(F.radians(lat2 - lat1) / 2) ** 2
    east = F.sin(F.radians(lon2 - lon1) / 2) ** 2
    angle = F.asin(F.sqrt(north + F.cos(F.radians(lat1)) * F.cos(F.radians(lat2)) * east))
    return 2 * EARTH_RADIUS_KM * angle


def udf_haversine(lat1: Column, lon1: Column, lat2: Column, lon2: Column) -> Column:
    # Whether Arrow is the default depends on Spark's version, and the image may not have it.
    return F.udf(python_haversine, "double", useArrow=False)(lat1, lon1, lat2, lon2)


def python_haversine(lat1: float, lon1: float, lat2: float, lon2: float) -> float:
    north = math.sin(math.radians(lat2 - lat1) / 2) ** 2
    east = math.sin(math.radians(lon2 - lon1) / 2) ** 2
    shrink = math.cos(math.radians(lat1)) * math.cos(math.radians(lat2))
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(north + shrink * east))
