"""Times a query by hand and with the runner's trial, in turns, in one application.

Applications differ from one another by more than the 3% in question. Here both sides share one.
"""

import json
import sys
import tempfile
from pathlib import Path

import by_hand

from stagewatch_runner.fork.trial import open_cell
from stagewatch_runner.plan import CellPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.report import FolderDestination, Reporter
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.user_code.loader import CodeLoader

TIMEOUT_SECONDS = 600

order = json.loads(sys.argv[1])
plan = order["plan"]
spark = by_hand.start(plan)
study = by_hand.Study(spark, plan)
disks = study.table("parquet")

work = Path(tempfile.mkdtemp())
storage = Storage.of(spark, plan["storage"])
context = StageContext(spark, storage, CodeLoader(work), Reporter(FolderDestination(work)))
query = next(each for each in plan["queries"] if each["name"] == order["query"])
cell: CellPlan = query | {
    "layout": "plain",
    "cache": "none",
    "join": "auto",
    "hintDatasets": [],
}

seconds: dict[str, list[float]] = {"runner": [], "plain": []}
with open_cell(cell, Datasets(spark, storage, plan["tables"]), context) as runner:
    for pair in range(order["pairs"]):
        for side in sorted(seconds, reverse=pair % 2 == 0):
            seconds[side].append(
                runner.trial(TIMEOUT_SECONDS).seconds
                if side == "runner"
                else study.trial(order["query"], "sql", disks)
            )
print(json.dumps(seconds))
spark.stop()
