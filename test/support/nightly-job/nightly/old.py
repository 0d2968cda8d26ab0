from pyspark.sql import functions as F

from nightly.places import is_plus_code, plain_name


@F.udf("long")
def total(items):
    return sum(item.quantity * item.cents for item in items)


def main(spark, tables, params):
    return (
        tables["orders"]
        .join(tables["customers"], "customer")
        .where(is_plus_code("address.code"))
        .groupBy("day", plain_name("address.city").alias("city"))
        .agg(F.sum(total("items")).alias("cents"), F.max("placed_at").alias("last_order"))
        .withColumn("loaded_at", F.current_timestamp())
    )
