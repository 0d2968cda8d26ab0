"""The disk study's queries, timed as one would without Stagewatch."""

from __future__ import annotations

import importlib
import sys
import time
from pathlib import Path
from typing import Any

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession


def start(plan: Any) -> SparkSession:
    """Returns once all executors are there."""
    spark = SparkSession.builder.getOrCreate()
    while spark.sparkContext._jsc.sc().getExecutorIds().size() < plan["spark"]["executors"]:
        time.sleep(0.05)
    return spark


class Tables(dict[str, DataFrame]):
    def rdd(self, name: str) -> RDD[tuple[Any, ...]]:
        return self[name].rdd.map(tuple)


class Study:
    def __init__(self, spark: SparkSession, plan: Any) -> None:
        self._spark = spark
        self._code = Path(plan["queries"][0]["code"])
        self._data = plan["storage"]["fileSystem"] + plan["tables"][0]["folder"]
        sys.path.append(str(self._code))
        spark.sparkContext.addPyFile(str(self._code / "queries.py"))

    def table(self, file_format: str) -> DataFrame:
        return self._spark.read.load(f"{self._data}/{file_format}/plain", file_format)

    def trial(self, query: str, api: str, disks: DataFrame) -> float:
        disks.createOrReplaceTempView("disks")
        statements = (self._code / f"{query}.sql").read_text(encoding="utf-8").split(";")[:-1]
        on_rdds = getattr(importlib.import_module("queries"), f"{query}_rdd")

        begin = time.perf_counter()
        if api == "sql":
            for statement in statements:
                frame = self._spark.sql(statement)
                if "CACHE LAZY" not in statement:
                    frame.collect()
        else:
            on_rdds(self._spark, Tables(disks=self._spark.table("disks")), {})
        seconds = time.perf_counter() - begin

        self._spark.catalog.dropTempView("failures")
        self._spark.catalog.dropTempView("disks")
        for cached in self._spark.sparkContext._jsc.getPersistentRDDs().values():
            cached.unpersist()
        return seconds
