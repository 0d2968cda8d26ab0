"""Says how long after spark-submit was called every executor had run a task."""

import json
import os
import sys
import time

import by_hand

plan = json.loads(sys.argv[1])["plan"]
spark = by_hand.start(plan)
spark.range(0, 100, 1, plan["spark"]["executors"]).collect()
print(json.dumps({"seconds": time.time() - float(os.environ["SUBMITTED"])}))
spark.stop()
