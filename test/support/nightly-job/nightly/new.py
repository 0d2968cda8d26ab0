from pyspark.sql import functions as F

from . import places

TOTAL = "aggregate(items, 0L, (total, item) -> total + item.quantity * item.cents)"


def main(spark, tables, params):
    cities = (
        tables["customers"]
        .where(places.is_plus_code("address.code"))
        .select("customer", places.plain_name("address.city").alias("city"))
    )
    return (
        tables["orders"]
        .join(F.broadcast(cities), "customer")
        .groupBy("day", "city")
        .agg(F.sum(F.expr(TOTAL)).alias("cents"), F.max("placed_at").alias("last_order"))
        .withColumn("loaded_at", F.current_timestamp())
    )
