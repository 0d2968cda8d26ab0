"""The DataFrame and RDD forms of the three queries. The SQL forms are in *.sql."""

from __future__ import annotations

from collections.abc import Mapping
from operator import add
from typing import TYPE_CHECKING, Any

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

if TYPE_CHECKING:
    from stagewatch_runner.queries.tables import Tables

Params = Mapping[str, str]
Totals = list[tuple[str, float]]

# Positions in the tuples of tables.rdd("sales"): the order of the columns in pipeline.yaml.
ORDER_ID, PRODUCT_ID, QUANTITY, UNIT_PRICE = range(4)
LARGE = 10
# What Python's str.split() takes for white space.
WHITE_SPACE = r"[\p{IsWhite_Space}\x1c-\x1f]+"


def totals_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return totals_of_frame(tables["sales"])


def large_orders_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return totals_of_frame(tables["sales"].where(F.col("quantity") > LARGE))


def totals_of_frame(sales: DataFrame) -> DataFrame:
    total = F.sum(F.col("quantity") * F.col("unit_price")).alias("total")
    return sales.groupBy("product_id").agg(total).orderBy("product_id")


def totals_rdd(spark: SparkSession, tables: Tables, params: Params) -> Totals:
    return totals_of_rdd(tables.rdd("sales"))


def large_orders_rdd(spark: SparkSession, tables: Tables, params: Params) -> Totals:
    return totals_of_rdd(tables.rdd("sales").filter(lambda sale: sale[QUANTITY] > LARGE))


def totals_of_rdd(sales: RDD[tuple[Any, ...]]) -> Totals:
    amounts = sales.map(lambda sale: (sale[PRODUCT_ID], sale[QUANTITY] * sale[UNIT_PRICE]))
    # A row per product: sortByKey would spend two more jobs on sampling them.
    return sorted(amounts.reduceByKey(add).collect())


def word_count_dataframe(spark: SparkSession, tables: Tables, params: Params) -> DataFrame:
    return (
        tables["text"]
        .select(F.explode(F.split("line", WHITE_SPACE)).alias("word"))
        .where(F.col("word") != "")
        .groupBy("word")
        .count()
        .orderBy(F.desc("count"), "word")
    )


def word_count_rdd(spark: SparkSession, tables: Tables, params: Params) -> list[tuple[str, int]]:
    # Every word goes to the driver anyway, so countByValue saves the shuffle of reduceByKey.
    counts = tables.rdd("text").flatMap(lambda row: (row[0] or "").split()).countByValue()
    return sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))
