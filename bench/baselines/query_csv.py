"""Usage: query_csv.py CONF CSV SQL

Answers a query about a CSV file, as one would without Stagewatch, and prints the rows.
"""

import json
import sys

from pyspark.sql import SparkSession

from stagewatch_runner.spark.shared_classes import with_shared_classes

conf, path, sql = sys.argv[1:]
spark = SparkSession.builder.config(map=dict(with_shared_classes(json.loads(conf)))).getOrCreate()
spark.read.csv(path, header=True, inferSchema=True).createTempView("rides")
print(json.dumps([row.asDict() for row in spark.sql(sql).collect()]))
spark.stop()
