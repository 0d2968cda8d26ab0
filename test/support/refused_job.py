"""Tries changes that Hadoop's file systems would not see, and prints how each was refused."""

import json
from collections.abc import Callable
from pathlib import Path

from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
iceberg = spark._jvm.org.apache.iceberg
rows = spark.range(0, 2, 1, 1)


def refusal(change: Callable[[], object]) -> str:
    try:
        change()
    except Exception as error:
        return str(error).partition("Stagewatch refused ")[2].partition(",")[0] or str(error)[:300]
    return "allowed"


def add_catalog(name: str, options: dict[str, str]) -> None:
    spark.conf.set(f"spark.sql.catalog.{name}", "org.apache.iceberg.spark.SparkCatalog")
    for key, value in {"warehouse": str(Path("ice").resolve()), **options}.items():
        spark.conf.set(f"spark.sql.catalog.{name}.{key}", value)


add_catalog("files", {"type": "hadoop"})
add_catalog("vendor", {"catalog-impl": "com.vendor.Catalog"})
rows.writeTo("files.db.t").create()
seen: dict[str, object] = {"read": spark.table("vendor.db.t").count()}
for statement in (
    "INSERT INTO vendor.db.t VALUES (2)",
    "ALTER TABLE vendor.db.t ADD COLUMN note STRING",
    "CREATE TABLE vendor.db.u (id INT) USING iceberg",
    "DROP TABLE vendor.db.t PURGE",
):
    seen[statement.split()[0]] = refusal(lambda text=statement: spark.sql(text))

# These are never initialized, so they have no client and know no server.
table = iceberg.catalog.TableIdentifier.parse("db.t")
seen["BigQuery"] = [
    refusal(lambda how=how: spark._jvm.com.vendor.BigQuery.change(how, table))
    for how in ("dropTable", "dropNamespace", "registerTable")
]
seen["REST"] = refusal(lambda: iceberg.rest.RESTCatalog().dropTable(table))
seen["Delta"] = refusal(lambda: rows.write.format("delta").save("delta"))

print("SEEN", json.dumps(seen))
spark.stop()
