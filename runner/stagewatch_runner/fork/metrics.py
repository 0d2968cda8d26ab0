"""Task metrics, as in operator/src/api/measurements.ts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

Metrics = dict[str, float]


def task_totals(stages: Sequence[Mapping[str, Any]]) -> Metrics:
    def total(field: str) -> int:
        return sum(stage[field] for stage in stages)

    return {
        "executorRunSeconds": total("executorRunTime") / 1e3,
        "executorCpuSeconds": total("executorCpuTime") / 1e9,
        "gcSeconds": total("jvmGcTime") / 1e3,
        "recordsRead": total("inputRecords"),
        "bytesRead": total("inputBytes"),
        "shuffleReadBytes": total("shuffleReadBytes"),
        "shuffleWriteBytes": total("shuffleWriteBytes"),
        "spillBytes": total("diskBytesSpilled"),
        "stages": len(stages),
        "tasks": total("numCompleteTasks"),
    }


def task_extremes(stages: Sequence[Mapping[str, Any]]) -> Metrics:
    summarized = [stage for stage in stages if stage["taskSummary"]]
    peaks = [stage["taskSummary"]["peakExecutionMemory"][-1] for stage in summarized]
    return {"peakMemoryBytes": max(peaks, default=0), "taskSkew": _skew(summarized)}


def medians(samples: Sequence[Mapping[str, float]]) -> Metrics:
    """For each name of the first sample, over the samples that have it."""
    return {name: median(each[name] for each in samples if name in each) for name in samples[0]}


def _skew(stages: Sequence[Mapping[str, Any]]) -> float:
    if not stages:
        return 1.0
    longest = max(stages, key=lambda stage: stage["executorRunTime"])
    typical, slowest = longest["taskSummary"]["executorRunTime"]
    # Spark counts whole milliseconds, so a task may take none.
    return float(max(slowest, 1) / max(typical, 1))
