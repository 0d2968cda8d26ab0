"""The preprocess stage: cast, validate, deduplicate, and store in each format and layout."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator, Mapping

from pyspark import StorageLevel
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import LongType, StringType, StructField, StructType

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import PLAIN_LAYOUT, Layout, PreprocessPlan, RawDataset
from stagewatch_runner.preprocess.rejections import Tally, write_rejected
from stagewatch_runner.preprocess.validation import validate
from stagewatch_runner.report import MAX_WARNINGS, clip
from stagewatch_runner.spark.formats import write_table
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.spark.storage import Marker
from stagewatch_runner.stage_context import StageContext

# The same rules in every version of Spark, whatever the stack's conf says.
_SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.legacy.timeParserPolicy": "CORRECTED",
    "spark.sql.avro.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
    "spark.sql.parquet.int96RebaseModeInWrite": "CORRECTED",
    # Choosing an encoding for each batch costs more than it saves in so short-lived a copy.
    "spark.sql.inMemoryColumnarStorage.compressed": "false",
}


def run_preprocess(plan: PreprocessPlan, context: StageContext) -> Mapping[str, object]:
    markers = {}
    with settings(context.spark, _SETTINGS):
        for dataset in plan["datasets"]:
            output = dataset["output"]
            markers[output] = context.storage.marker_of(output, "clean") or _clean(dataset, context)
    return {"markers": markers}


def file_count(rows: int) -> int:
    """Chooses by the rows alone, so that every cluster writes the same number of files.

    Twelve files divide evenly among 1, 2, 3, 4 or 6 cores.
    """
    return max(1, min(12, math.ceil(rows / 50_000)), math.ceil(rows / 2_000_000))


def _clean(dataset: RawDataset, context: StageContext) -> Marker:
    context.reporter.progress(f"Checking the rows of {dataset['name']}")
    try:
        with blaming("PreprocessFailed", f"Dataset {dataset['name']}"):
            return context.storage.publish(dataset["output"], _build(dataset, context))
    finally:
        context.spark.catalog.clearCache()


def _build(dataset: RawDataset, context: StageContext) -> Marker:
    storage = context.storage
    raw = storage.input_marker(dataset["input"], "raw")
    judged, assumptions = validate(_read_raw(dataset, context), dataset)
    # On disk, so that the rows are cast once however small the heap is.
    arranged = _arrange(judged, dataset, file_count(raw["read"])).persist(StorageLevel.DISK_ONLY)
    tally = Tally.of(arranged)
    _check_tally(tally, raw["read"], dataset)
    write_rejected(arranged, storage.uri(f"{storage.draft_of(dataset['output'])}/rejected"))

    names = [column["name"] for column in dataset["columns"]]
    table = arranged.where(F.col("_fault").isNull()).select(*names)
    warnings = [clip(tally.describe(dataset))] if tally.rejected else []
    return {
        "kind": "clean",
        "account": {
            "read": tally.read,
            "kept": tally.kept,
            "duplicates": tally.read - tally.rejected - tally.kept,
            "rejected": tally.by_reason(),
            "rejectedByColumn": tally.by_column(),
            "blankLines": raw["blankLines"],
            "repeatedHeaders": raw["repeatedHeaders"],
        },
        "schema": table.schema.json(),
        "stored": list(_store(table, dataset, context)),
        "warnings": [*warnings, *assumptions, *raw["warnings"]][:MAX_WARNINGS],
    }


def _read_raw(dataset: RawDataset, context: StageContext) -> DataFrame:
    texts = [*(column["name"] for column in dataset["columns"]), "_file", "_fault", "_delimiter"]
    schema = StructType([StructField(name, StringType()) for name in texts]).add(
        "_line", LongType()
    )
    files = context.storage.data_files(dataset["input"])
    uris = [context.storage.uri(file) for file in files if file.endswith(".avro")]
    return context.spark.read.load(uris, "avro", schema)


def _check_tally(tally: Tally, ingested: int, dataset: RawDataset) -> None:
    if tally.read != ingested:
        raise StageError(
            "RowsUnaccounted",
            f"Dataset {dataset['name']}: ingest counted {ingested:,} rows, but its files hold "
            f"{tally.read:,}. Change source.revision to ingest it again.",
        )
    limit = dataset["clean"]["maxRejectedPercent"]
    if 100 * tally.rejected > limit * tally.read:
        advice = (
            f"clean.maxRejectedPercent allows {limit:g}%. Raise it to go on without these rows, "
            "which are then kept in rejected/."
        )
        raise StageError("TooManyRejected", f"{tally.describe(dataset)}\n{advice}")


def _arrange(judged: DataFrame, dataset: RawDataset, files: int) -> DataFrame:
    """Puts each row in a file and at a place that depend on the data alone, and adds `_copies`."""
    place = ("_file", "_line")
    if not dataset["clean"]["deduplicate"]:
        placed = judged.repartition(files, *place).sortWithinPartitions(*place)
        return placed.withColumn("_copies", F.lit(1))
    names = [column["name"] for column in dataset["columns"]]
    # Only rejected rows keep their place, so none of them counts as a copy of another.
    is_rejected = F.col("_fault").isNotNull()
    rows = judged.withColumns({name: F.when(is_rejected, F.col(name)) for name in place})
    groups = rows.repartition(files, *names, *place).groupBy(*rows.columns)
    return groups.agg(F.count("*").alias("_copies")).sortWithinPartitions(*names)


def _store(table: DataFrame, dataset: RawDataset, context: StageContext) -> Iterator[Marker]:
    storage = context.storage
    layouts: list[Layout] = [{"name": PLAIN_LAYOUT}, *dataset["layouts"]]
    for file_format in dataset["formats"]:
        for layout in layouts:
            context.reporter.progress(f"Writing {dataset['name']}: {file_format}, {layout['name']}")
            folder = f"{storage.draft_of(dataset['output'])}/{file_format}/{layout['name']}"
            start = time.perf_counter()
            write_table(table, storage.uri(folder), file_format, layout)
            seconds = time.perf_counter() - start
            sizes = storage.data_files(folder)
            yield {
                "format": file_format,
                "layout": layout["name"],
                **({"bucket": layout["bucket"]} if "bucket" in layout else {}),
                "seconds": seconds,
                "files": len(sizes),
                "bytes": sum(sizes.values()),
            }
