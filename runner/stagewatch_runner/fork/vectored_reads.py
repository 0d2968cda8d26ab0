"""Bounds the bytes that Spark leaves out of its count.

It counts what a task's own thread reads. Outside HDFS, the readers of columnar files fetch their
columns on other threads, so only footers are counted. Turning that off would change the timing.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.fork.metrics import Metrics
from stagewatch_runner.fork.profile import StageRun
from stagewatch_runner.spark.operators import Operator

_COLUMNAR_SCAN = re.compile(r"Scan (parquet|orc|hive)\b|BatchScan")
_ON_HDFS = re.compile(r"Location: [^\[]*\[hdfs:")
# Spark's own metric, then Iceberg's.
_FILE_SIZES = (
    "size of files read",
    "total data file size (bytes)",
    "total delete file size (bytes)",
)


def vectored_reads(
    counted_bytes: float, stages: Sequence[StageRun], plans: ExecutedPlans
) -> Metrics:
    """Returns no metrics where Spark has counted every byte that was read."""
    planned = {stage for plan in plans.plans for stage in plan.stages}
    # Of RDD code, which tells neither the place nor the size of its files.
    unplanned = [
        stage
        for stage in stages
        if stage.id not in planned and any(map(_COLUMNAR_SCAN.search, stage.scopes))
    ]
    sizes = [_file_size(each) for each in plans.operators if _is_vectored(each)]
    if not sizes and not unplanned:
        return {}
    known = [size for size in sizes if size is not None]
    metrics: Metrics = {"vectoredScans": len(sizes) + len(unplanned)}
    if len(known) == metrics["vectoredScans"]:
        metrics["bytesReadAtMost"] = round(counted_bytes + sum(known))
    return metrics


def _is_vectored(operator: Operator) -> bool:
    return bool(_COLUMNAR_SCAN.search(operator.name)) and not _ON_HDFS.search(operator.description)


def _file_size(scan: Operator) -> float | None:
    sizes = [scan.counts[name] for name in _FILE_SIZES if name in scan.counts]
    return sum(sizes) if sizes else None
