"""Usage: answer_check.py ROWS ROUNDS FOLDER

Times a scan, a write and the check of one large answer, in turns, in one application.
"""

import json
import sys
import time
from collections.abc import Callable
from contextlib import nullcontext

from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.answers.check import AnswerChecker
from stagewatch_runner.plan import CheckedCell
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.storage import Storage

rows, rounds, folder = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
spark = SparkSession.builder.master("local[2]").config("spark.driver.memory", "2g").getOrCreate()
spark.range(rows).selectExpr(
    "id",
    "concat('zone ', id % 265) AS zone",
    "date_add(date'2026-01-01', int(id % 365)) AS day",
    "rand(1) * 90 AS fare",
    "named_struct('lat', 40 + rand(2), 'lon', rand(3) - 74) AS place",
).write.parquet(f"{folder}/rides")
rides = spark.read.parquet(f"{folder}/rides")

storage = Storage.of(spark, {"fileSystem": f"file://{folder}", "webHdfs": "", "scratch": "/tmp"})
checker = AnswerChecker(
    spark, storage, {"relativeTolerance": 1e-9, "ignoreColumns": []}, lambda *_: None
)


def check(frame: DataFrame, order: int, agrees: bool = True) -> None:
    cell: CheckedCell = {
        "id": str(order),
        "check": {"reference": "/answer", "order": order},
    }
    verdict = checker.check(cell, checker.read([Output({"name": "rides"}, frame, nullcontext)]))
    assert bool(verdict.mismatches) != agrees, verdict.mismatches


def with_fare(expression: str) -> DataFrame:
    return rides.selectExpr("id", "zone", "day", f"{expression} AS fare", "place")


sides: dict[str, Callable[[], None]] = {
    "scan": lambda: rides.write.save(None, "noop", "overwrite"),
    "write": lambda: rides.write.parquet(f"{folder}/copy", "overwrite"),
    "same": lambda: check(rides, 1),
    "noisy": lambda: check(with_fare("fare * (1 + 1e-13)"), 1),
    "wrong": lambda: check(with_fare("if(id = 7, fare + 0.01, fare)"), 1, agrees=False),
}
check(rides, 0)
seconds: dict[str, list[float]] = {name: [] for name in sides}
for turn in range(1 + rounds):
    for name in sorted(sides, reverse=turn % 2 == 1):
        start = time.perf_counter()
        sides[name]()
        seconds[name].append(time.perf_counter() - start)
# The first round warms up.
print(json.dumps({name: times[1:] for name, times in seconds.items()}))
spark.stop()
