"""Usage: preprocess_by_hand.py CONF RAW OUTPUT

Cleans the disk study's ingested rows by the rules of its pipeline.yaml, and says how many are left.
"""

import json
import sys

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

from stagewatch_runner.spark.shared_classes import with_shared_classes

conf, raw, output = sys.argv[1:]
spark = SparkSession.builder.config(map=dict(with_shared_classes(json.loads(conf)))).getOrCreate()
disks = (
    spark.read.load(raw, "avro")
    .selectExpr(
        "try_cast(event_date AS date) AS event_date",
        "serial_number",
        "model",
        "try_cast(failure AS boolean) AS failure",
        "try_cast(vault_id AS int) AS vault_id",
        "try_cast(s9_power_on_hours AS double) AS s9_power_on_hours",
    )
    .dropna()
    .where(F.col("serial_number").rlike("^[A-Z0-9_-]+$") & F.col("model").rlike("^[A-Z0-9 ]+$"))
    .repartition(12, "serial_number")
    .distinct()
    .cache()
)
for file_format in ("avro", "parquet"):
    disks.write.save(f"{output}/{file_format}", file_format, "overwrite")
print(json.dumps({"rows": disks.count()}))
spark.stop()
