"""Task metrics, as in operator/src/api/measurements.ts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from statistics import median
from typing import Any

from stagewatch_runner.fork.profile import StageRun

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


def task_extremes(stages: Sequence[Mapping[str, Any]], runs: Sequence[StageRun]) -> Metrics:
    summaries = [stage["taskSummary"] for stage in stages if stage["taskSummary"]]
    peak = max((summary["peakExecutionMemory"][-1] for summary in summaries), default=0)
    longest = max(runs, key=lambda run: run.task_time, default=None)
    return {"peakMemoryBytes": peak, "taskSkew": longest.skew if longest else 1.0}


def medians(samples: Sequence[Mapping[str, float]]) -> Metrics:
    """For each name of the first sample, over the samples that have it."""
    return {name: median(each[name] for each in samples if name in each) for name in samples[0]}
