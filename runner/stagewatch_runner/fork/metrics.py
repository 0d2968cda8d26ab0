"""Task metrics, as in operator/src/api/measurements.ts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

Metrics = dict[str, float]


def task_metrics(stages: Sequence[Mapping[str, Any]]) -> Metrics:
    def total(field: str) -> int:
        return sum(stage[field] for stage in stages)

    summarized = [stage for stage in stages if stage["taskSummary"]]
    peaks = [stage["taskSummary"]["peakExecutionMemory"][-1] for stage in summarized]
    return {
        "executorRunSeconds": total("executorRunTime") / 1e3,
        "executorCpuSeconds": total("executorCpuTime") / 1e9,
        "gcSeconds": total("jvmGcTime") / 1e3,
        "recordsRead": total("inputRecords"),
        "bytesRead": total("inputBytes"),
        "shuffleReadBytes": total("shuffleReadBytes"),
        "shuffleWriteBytes": total("shuffleWriteBytes"),
        "spillBytes": total("diskBytesSpilled"),
        "peakMemoryBytes": max(peaks, default=0),
        "stages": len(stages),
        "tasks": total("numCompleteTasks"),
        "taskSkew": _skew(summarized),
    }


def medians(samples: Sequence[Mapping[str, float]]) -> Metrics:
    return {name: median(sample[name] for sample in samples) for name in samples[0]}


def _skew(stages: Sequence[Mapping[str, Any]]) -> float:
    if not stages:
        return 1.0
    longest = max(stages, key=lambda stage: stage["executorRunTime"])
    typical, slowest = longest["taskSummary"]["executorRunTime"]
    # Spark counts whole milliseconds, so a task may take none.
    return float(max(slowest, 1) / max(typical, 1))
