"""What Spark's event log says of a job. It is read line by line, and only sums are kept."""

from __future__ import annotations

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import accumulate
from typing import Any

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.fork.metrics import Metrics
from stagewatch_runner.spark.activity import ExecutedPlan, Operator

_MOST_PLANS = 100
_KIND = re.compile(r'\{"Event":"(?:[\w.]+\.)?SparkListener(\w+)"')
_CSV_WRITE = re.compile(r"^Arguments: (\S.*?), (?:true|false), .*?\bCSV, \[(.*)", re.MULTILINE)
_CSV_OPTION = re.compile(r"\b(header|sep|delimiter|quote|escape|encoding)=(.+?)(?:, |\])", re.I)


class EventLog:
    """A job that starts its session anew has several logs, which add up."""

    def __init__(self, varied: Mapping[str, str]) -> None:
        self.application_id = ""
        self.versions: dict[str, str] = {}
        self.master = ""
        # Of the varied settings, those to which the job has given another value.
        self.overridden: dict[str, str] = {}
        # By the path that was written.
        self.csv_options: dict[str, dict[str, str]] = {}
        self._varied = varied
        self._first, self._last = math.inf, -math.inf
        self._totals: defaultdict[str, float] = defaultdict(float)
        self._peak = 0
        # Of each running stage, how many tasks took each number of milliseconds.
        self._durations: defaultdict[int, Counter[int]] = defaultdict(Counter)
        self._longest = (0, 1.0)
        self._plans: dict[tuple[str, int], Any] = {}

    def read(self, lines: Iterable[str]) -> None:
        handlers: dict[str, Callable[[Any], None]] = {
            "LogStart": lambda event: self.versions.update(spark=event["Spark Version"]),
            "EnvironmentUpdate": self._environment,
            "JobStart": lambda event: self._at(event["Submission Time"]),
            "JobEnd": lambda event: self._at(event["Completion Time"]),
            "SQLExecutionStart": self._execution,
            "SQLAdaptiveExecutionUpdate": self._plan,
            "SQLExecutionEnd": lambda event: self._at(event["time"]),
            "TaskEnd": self._task,
            "StageCompleted": self._stage,
        }
        for line in lines:
            kind = _KIND.match(line)
            # A job that exits abruptly leaves its last line unfinished.
            if kind and kind[1] in handlers and line.endswith("\n"):
                handlers[kind[1]](json.loads(line))

    @property
    def work_seconds(self) -> float:
        """From the start of its first query or job to the end of its last."""
        return max(self._last - self._first, 0) / 1000

    def metrics(self) -> Metrics | None:
        if not self._totals["tasks"]:
            return None
        return {**self._totals, "peakMemoryBytes": self._peak, "taskSkew": self._longest[1]}

    def plan_summary(self) -> dict[str, list[str]]:
        plans = [ExecutedPlan([_operator(each)], "") for each in self._plans.values()]
        return ExecutedPlans(plans, {}, ()).summary()

    def _at(self, milliseconds: int) -> None:
        self._first, self._last = min(self._first, milliseconds), max(self._last, milliseconds)

    def _environment(self, event: Any) -> None:
        settings = event["Spark Properties"]
        self.application_id = settings.get("spark.app.id", "")
        self.master = settings.get("spark.master", "")
        self.versions["java"] = event["JVM Information"]["Java Version"].split()[0]
        self._compare(settings)

    def _compare(self, settings: Mapping[str, str]) -> None:
        for key, wanted in self._varied.items():
            value = settings.get(key, wanted)
            if value != wanted and not value.endswith("(redacted)"):
                self.overridden[key] = value

    def _execution(self, event: Any) -> None:
        self._at(event["time"])
        self._compare(event.get("modifiedConfigs", {}))
        self._plan(event)
        for path, options in _CSV_WRITE.findall(event["physicalPlanDescription"]):
            self.csv_options[path] = dict(_CSV_OPTION.findall(options))

    def _plan(self, event: Any) -> None:
        key = (self.application_id, event["executionId"])
        if key in self._plans or len(self._plans) < _MOST_PLANS:
            self._plans[key] = event["sparkPlanInfo"]

    def _task(self, event: Any) -> None:
        if not (task := event.get("Task Metrics")):
            return
        read, shuffled = task["Input Metrics"], task["Shuffle Read Metrics"]
        for name, amount in {
            "executorRunSeconds": task["Executor Run Time"] / 1e3,
            "executorCpuSeconds": task["Executor CPU Time"] / 1e9,
            "gcSeconds": task["JVM GC Time"] / 1e3,
            "recordsRead": read["Records Read"],
            "bytesRead": read["Bytes Read"],
            "shuffleReadBytes": shuffled["Remote Bytes Read"] + shuffled["Local Bytes Read"],
            "shuffleWriteBytes": task["Shuffle Write Metrics"]["Shuffle Bytes Written"],
            "spillBytes": task["Disk Bytes Spilled"],
            "stages": 0,
            "tasks": 1,
        }.items():
            self._totals[name] += amount
        self._peak = max(self._peak, task.get("Peak Execution Memory", 0))
        self._durations[event["Stage ID"]][max(task["Executor Run Time"], 1)] += 1

    def _stage(self, event: Any) -> None:
        counts = self._durations.pop(event["Stage Info"]["Stage ID"], None)
        if not counts:
            return
        self._totals["stages"] += 1
        times = sorted(counts)
        ranks = list(accumulate(counts[each] for each in times))
        median = next(each for each, rank in zip(times, ranks) if 2 * rank > ranks[-1])
        total = sum(each * counts[each] for each in times)
        self._longest = max(self._longest, (total, times[-1] / median))


def _operator(node: Any) -> Operator:
    children = [] if node["nodeName"] == "ReusedExchange" else node["children"]
    return Operator(node["nodeName"].strip(), node["simpleString"], list(map(_operator, children)))
