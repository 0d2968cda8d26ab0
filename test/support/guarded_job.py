"""Changes a bucket in every way that the guard stands in front of, and prints what it saw."""

import json
import sys
from collections.abc import Callable

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
lake, database = sys.argv[1:]
seen: dict[str, object] = {}
rows = spark.range(4, numPartitions=2).selectExpr("string(id) AS value")


def refusal(change: Callable[[], object]) -> str:
    try:
        change()
    except Exception as error:
        return str(error).partition("Stagewatch refused ")[2].partition(",")[0]
    return "allowed"


def count(table: str) -> int:
    return spark.table(table).count()


for form in ("csv", "json", "text", "orc", "parquet"):
    rows.write.format(form).save(f"{lake}/new/{form}")
    seen[form] = spark.read.format(form).load(f"{lake}/new/{form}").count()
spark.sparkContext.parallelize("abcd", 2).saveAsTextFile(f"{lake}/new/rdd")
seen["rdd"] = spark.sparkContext.textFile(f"{lake}/new/rdd").count()

rows.write.mode("append").text(f"{lake}/appended")
rows.write.mode("overwrite").text(f"{lake}/replaced")
dynamic = rows.selectExpr("value", "2 AS day").write.option("partitionOverwriteMode", "dynamic")
dynamic.partitionBy("day").mode("overwrite").text(f"{lake}/days")
for name in ("appended", "replaced", "days"):
    seen[name] = spark.read.text(f"{lake}/{name}").count()

stream = spark.readStream.text(f"{lake}/appended").dropDuplicates().writeStream
stream.option("checkpointLocation", "checkpoint").trigger(availableNow=True)
stream.start(f"{lake}/streamed").awaitTermination()
seen["streamed"] = spark.read.parquet(f"{lake}/streamed").count()

delta = f"delta.`{lake}/delta`"
rows.write.format("delta").mode("append").save(f"{lake}/delta")
spark.sql(f"OPTIMIZE {delta}")
spark.sql(f"VACUUM {delta} RETAIN 0 HOURS")
seen["delta"] = count(delta)

rows.writeTo("files.db.t").create()
rows.writeTo("files.db.t").append()
spark.sql("CALL files.system.rewrite_data_files('db.t', options => map('rewrite-all', 'true'))")
seen["iceberg"] = count("files.db.t")
seen["iceberg catalog"] = refusal(lambda: spark.sql("CREATE NAMESPACE service.db"))
seen["iceberg io"] = refusal(lambda: rows.writeTo("direct.db.u").create())

driver = {"driver": "org.apache.derby.jdbc.EmbeddedDriver"}
rows.write.jdbc(database, "sales", "append", driver)
seen["jdbc tables"] = spark.read.jdbc(
    database, "(SELECT * FROM sys.systables WHERE tabletype = 'T') t", properties=driver
).count()
seen["jdbc catalog"] = refusal(lambda: spark.sql("CREATE TABLE shop.app.t (id INT)"))

own_client = spark._jvm.org.apache.hadoop.fs.s3a.S3AFileSystem()
settings = spark._jsc.hadoopConfiguration()
seen["own client"] = refusal(lambda: own_client.initialize(spark._jvm.java.net.URI(lake), settings))

print("SEEN", json.dumps(seen))
