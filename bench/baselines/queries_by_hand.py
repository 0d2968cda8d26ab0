"""Times some cells in one application, in the order that a fork would."""

import json
import sys

import by_hand

order = json.loads(sys.argv[1])
spark = by_hand.start(order["plan"])
study = by_hand.Study(spark, order["plan"])
cells = order["cells"]
tables = {name: study.table(name) for name in {cell["format"] for cell in cells}}

trials = [[study.trial(cell["query"], cell["api"], tables[cell["format"]])] for cell in cells]
for cell, seconds in zip(cells, trials):
    while len(seconds) < order["trials"]:
        seconds.append(study.trial(cell["query"], cell["api"], tables[cell["format"]]))
print(json.dumps({"trials": trials}))
spark.stop()
