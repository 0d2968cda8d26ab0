"""Turns orders.jsonl and customers.jsonl, in the current folder, into partitioned tables."""

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
orders = spark.read.json(
    "orders.jsonl",
    "customer int, day date, placed_at timestamp, items array<struct<quantity: int, cents: int>>",
)
orders.write.partitionBy("day").parquet("buckets/lake/orders")
customers = spark.read.json(
    "customers.jsonl", "customer int, region string, address struct<city: string, code: string>"
)
customers.write.partitionBy("region").format("avro").save("buckets/lake/customers")
