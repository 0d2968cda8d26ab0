"""Pins a Delta or Iceberg table that is known by its name in a catalog."""

from __future__ import annotations

from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.external.listing import Listing
from stagewatch_runner.external.table_formats import chosen_version, pin_version
from stagewatch_runner.plan import ExternalDataset

# As in api/dataset.ts.
IN_CATALOG = "table:"


def quoted(table: str) -> str:
    return ".".join(f"`{part}`" for part in table.split("."))


def pin_named(spark: SparkSession, dataset: ExternalDataset, hadoop_conf: Any) -> Listing:
    name, where = dataset["name"], dataset.get("where")
    table = dataset["uri"].removeprefix(IN_CATALOG)
    with blaming("SourceNotFound", f"dataset {name}: source.table"):
        rows = spark.sql(f"DESCRIBE TABLE EXTENDED {quoted(table)}").collect()
    # They follow the columns, so they win over one of the same name.
    facts = {key: value for key, value, _ in rows}
    kind, root = facts.get("Provider", "view").lower(), facts.get("Location", "")
    if kind == "delta":
        # Its own log says what it holds, whatever the catalog is.
        root, commit, number = pin_version({**dataset, "format": kind}, root, hadoop_conf)
        return Listing(name, root, kind, where, [commit], number)
    if kind == "iceberg":
        return Listing(name, root, kind, where, [], _snapshot(spark, dataset, table), table)
    advice = f"Name its folder, {root}, in source.external.uri." if root else "Name its tables."
    message = f"dataset {name}: {table} is of the kind {kind}, which has no versions to pin."
    raise StageError("SourceUnsupported", f"{message} {advice}")


def _snapshot(spark: SparkSession, dataset: ExternalDataset, table: str) -> str:
    def ids(part: str, condition: str = "true") -> list[str]:
        rows = spark.table(f"{quoted(table)}.{part}").where(condition).select("snapshot_id")
        return [str(each) for (each,) in rows.collect()]

    with blaming("SourceUnreadable", f"dataset {dataset['name']}"):
        known, current = ids("snapshots"), ids("refs", "name = 'main'")
    return chosen_version(dataset, table, known, current[0] if current else "yet")
