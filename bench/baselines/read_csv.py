"""Reads some columns of a CSV file on all cores, twice, and prints each time's seconds and rows."""

from __future__ import annotations

import json
import sys
import time

from pyspark.sql import Observation, SparkSession
from pyspark.sql import functions as F


def read(spark: SparkSession, path: str, columns: list[str]) -> dict[str, float]:
    start = time.perf_counter()
    seen = Observation()
    table = spark.read.csv(path, header=True).select(*columns)
    # The file repeats its header.
    rows = table.where(F.col(columns[0]) != columns[0])
    counted = rows.observe(seen, F.count(F.lit(1)).alias("rows"))
    counted.write.format("noop").mode("overwrite").save()
    return {"seconds": time.perf_counter() - start, "rows": seen.get["rows"]}


def main(path: str, *columns: str) -> None:
    spark = SparkSession.builder.master("local[*]").config("spark.ui.enabled", False).getOrCreate()
    print(json.dumps({state: read(spark, path, list(columns)) for state in ("cold", "warm")}))
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
