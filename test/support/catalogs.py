"""Names the tables of write_lake.py in a Hive metastore and a Hadoop catalog, as Spark would."""

import sys

from pyspark.sql import SparkSession

lake = sys.argv[1]
spark = SparkSession.builder.getOrCreate()
spark.sql("CREATE DATABASE shop")
spark.sql(f"CREATE TABLE shop.orders USING delta LOCATION '{lake}/delta'")
spark.sql("CREATE TABLE shop.plain USING parquet AS SELECT 1 AS id")
for table in ("files.shop.orders", "hive.shop.frozen"):
    spark.range(1000).writeTo(table).using("iceberg").create()
    spark.sql(f"DELETE FROM {table} WHERE id < 100")
