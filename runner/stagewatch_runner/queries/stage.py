"""The query stage: writes each result as CSV, beside a typed copy."""

from __future__ import annotations

from collections.abc import Mapping

from pyspark import StorageLevel
from pyspark.sql import DataFrame

from stagewatch_runner.plan import NamedQuery, QueryPlan
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.queries.encoding import csv_record, json_line, json_value
from stagewatch_runner.queries.forms import load_query
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.tables import Tables
from stagewatch_runner.spark.leftovers import dropping_leftovers
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.spark.state import restoring_state
from stagewatch_runner.spark.storage import Marker, Storage
from stagewatch_runner.spark.views import Views
from stagewatch_runner.stage_context import StageContext

MAX_SPELLED_ROWS = 1_000_000


def run_queries(plan: QueryPlan, context: StageContext) -> Mapping[str, object]:
    storage = context.storage
    datasets = Datasets(context.spark, storage, plan["tables"])
    markers = {}
    for done, query in enumerate(plan["queries"]):
        context.reporter.progress(f"Running {query['name']}", done=done, total=len(plan["queries"]))
        output = query["output"]
        markers[output] = storage.marker_of(output, "results") or _run(query, datasets, context)
    return {"markers": markers}


def _run(query: NamedQuery, datasets: Datasets, context: StageContext) -> Marker:
    spark, storage = context.spark, context.storage
    draft = storage.draft_of(query["output"])
    with (
        datasets.unchanged(),
        settings(spark, query["conf"]),
        dropping_leftovers(spark),
        restoring_state(spark),
    ):
        frames = datasets.open(query)
        Views(spark, frames).create()
        outputs = load_query(query, context, frames).build(spark, Tables(spark, frames))
        write = _write_unless_large if query["sink"] == "parquet" else _write
        results = [write(output, draft, storage) for output in outputs]
    return storage.publish(query["output"], {"kind": "results", "results": results})


def _write_unless_large(output: Output, folder: str, storage: Storage) -> Mapping[str, object]:
    """A job's real output may be far more than the driver could spell out row by row."""
    frame = output.data
    if not isinstance(frame, DataFrame):
        return _write(output, folder, storage)
    with output.blame():
        columns = output.columns
        rows = frame.persist(StorageLevel.DISK_ONLY).count()
        if rows <= MAX_SPELLED_ROWS:
            return _write(output, folder, storage)
        uri = storage.uri(f"{folder}/{output.name}.parquet")
        output.writable().write.parquet(uri, partitionBy=output.partition_columns)
    return {"name": output.name, "rows": rows, "columns": columns, "parquetOnly": True}


def _write(output: Output, folder: str, storage: Storage) -> Mapping[str, object]:
    """Both files come from one pass, so they agree even if the query is not deterministic."""
    stem = f"{folder}/{output.name}"
    rows = 0
    with (
        output.blame(),
        storage.create(f"{stem}.csv") as csv,
        storage.create(f"{stem}.jsonl") as typed,
    ):
        csv.write(csv_record(output.columns) + "\r\n")
        for row in output.rows():
            values = [json_value(value) for value in row]
            csv.write(csv_record(values) + "\r\n")
            typed.write(json_line(output.columns, values))
            rows += 1
    return {"name": output.name, "rows": rows, "columns": output.columns}
