"""One query, made slower by a known share of whatever it took."""

import time
from collections.abc import Mapping

from pyspark.sql import DataFrame, Row, SparkSession

Tables = Mapping[str, DataFrame]
Params = Mapping[str, str]


def _totals(tables: Tables, extra: float) -> list[Row]:
    start = time.perf_counter()
    rows = tables["events"].groupBy("kind").sum("amount").toDF("kind", "total").collect()
    time.sleep(extra * (time.perf_counter() - start))
    return rows


def plain(spark: SparkSession, tables: Tables, params: Params) -> list[Row]:
    return _totals(tables, 0)


def tenth(spark: SparkSession, tables: Tables, params: Params) -> list[Row]:
    return _totals(tables, 0.1)


def fifth(spark: SparkSession, tables: Tables, params: Params) -> list[Row]:
    return _totals(tables, 0.2)


def double(spark: SparkSession, tables: Tables, params: Params) -> list[Row]:
    return _totals(tables, 1)
