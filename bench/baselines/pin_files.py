"""Usage: pin_files.py FILES ROUNDS FOLDER

Times the pin stage on a table of many files, in turns with Spark's own listing of them.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path

from pyspark.sql import SparkSession

from stagewatch_runner.external.pin import run_pin
from stagewatch_runner.plan import PinPlan
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Storage

files, rounds, folder = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
table = Path(folder, "table")
for number in range(files):
    file = table / f"day={number % 25}" / f"part-{number:06}.parquet"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(b"PAR1")

spark = SparkSession.builder.master("local[2]").config("spark.driver.memory", "2g").getOrCreate()
plan: PinPlan = {
    "version": 1,
    "stage": "pin",
    "report": {"folder": folder},
    "storage": {"fileSystem": f"file://{folder}", "webHdfs": "", "scratch": "/tmp"},
    "conf": {},
    "listings": "/listings",
    "datasets": [{"name": "table", "uri": table.as_uri()}],
}
storage = Storage.of(spark, plan["storage"])
sides: dict[str, Callable[[], object]] = {
    "pin": lambda: run_pin(plan, storage, Reporter.to(plan["report"])),
    "spark": lambda: spark.read.load(str(table), "parquet", "id long"),
}
seconds: dict[str, list[float]] = {name: [] for name in sides}
for turn in range(rounds):
    for name in sorted(sides, reverse=turn % 2 == 1):
        start = time.perf_counter()
        sides[name]()
        seconds[name].append(time.perf_counter() - start)
print(json.dumps(seconds))
spark.stop()
