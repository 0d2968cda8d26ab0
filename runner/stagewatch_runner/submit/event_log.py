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
from stagewatch_runner.fork.profile import StageRun
from stagewatch_runner.spark.operators import ExecutedPlan, from_event
from stagewatch_runner.submit.executor_usage import ExecutorUsage
from stagewatch_runner.submit.kept_settings import is_kept
from stagewatch_runner.submit.settings_in_effect import SettingsInEffect

_MOST_PLANS = 100
_IDS_IN_A_SESSION = 2**32
_KIND = re.compile(r'\{"Event":"(?:[\w.]+\.)?SparkListener(\w+)"')
_CSV_WRITE = re.compile(r"^Arguments: (\S.*?), (?:true|false), .*?\bCSV, \[(.*)", re.MULTILINE)
_CSV_OPTION = re.compile(r"\b(header|sep|delimiter|quote|escape|encoding)=(.+?)(?:, |\])", re.I)


class EventLog:
    """A job that starts its session anew has several logs, which add up."""

    def __init__(self, varied: Mapping[str, str], watched: Iterable[str] = ()) -> None:
        self.application_id = ""
        self.versions: dict[str, str] = {}
        self.master = ""
        # Those that Spark has not redacted.
        self.settings: dict[str, str] = {}
        # Of the varied settings, those to which the job has given another value.
        self.overridden: dict[str, str] = {}
        # By the path that was written.
        self.csv_options: dict[str, dict[str, str]] = {}
        self.stages: list[StageRun] = []
        self.executor_usage = ExecutorUsage()
        self.in_effect = SettingsInEffect(watched)
        self._varied = varied
        self._first, self._last = math.inf, -math.inf
        self._totals: defaultdict[str, float] = defaultdict(float)
        self._peak = 0
        # Of each running stage, how many tasks took each number of milliseconds.
        self._durations: defaultdict[int, Counter[int]] = defaultdict(Counter)
        self._stage_totals: defaultdict[int, Counter[str]] = defaultdict(Counter)
        self._accumulated: dict[int, float] = {}
        # Each session numbers its stages and queries from 0.
        self._offset = 0
        self._plans: dict[int, Any] = {}
        self._plan_stages: defaultdict[int, set[int]] = defaultdict(set)
        self._explanations: dict[int, str] = {}

    def read(self, lines: Iterable[str]) -> None:
        handlers: dict[str, Callable[[Any], None]] = {
            "LogStart": lambda event: self.versions.update(spark=event["Spark Version"]),
            "EnvironmentUpdate": self._environment,
            "ExecutorAdded": self.executor_usage.add,
            "ExecutorRemoved": self.executor_usage.remove,
            "ApplicationEnd": lambda event: self.executor_usage.end(event["Timestamp"]),
            "DriverAccumUpdates": lambda event: self._accumulate(event["accumUpdates"]),
            "JobStart": self._job,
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
        self.executor_usage.end(self._last)
        self._offset += _IDS_IN_A_SESSION

    @property
    def work_seconds(self) -> float:
        """From the start of its first query or job to the end of its last."""
        return max(self._last - self._first, 0) / 1000

    def metrics(self) -> Metrics | None:
        if not self.stages:
            return None
        longest = max(self.stages, key=lambda each: each.task_time)
        return {**self._totals, "peakMemoryBytes": self._peak, "taskSkew": longest.skew}

    def plans(self) -> ExecutedPlans:
        plans = [
            ExecutedPlan(
                [from_event(plan, self._accumulated)],
                self._explanations[key],
                self._plan_stages[key],
            )
            for key, plan in self._plans.items()
        ]
        return ExecutedPlans(plans, {}, ())

    def _job(self, event: Any) -> None:
        self._at(event["Submission Time"])
        if execution := event.get("Properties", {}).get("spark.sql.execution.id"):
            stages = (self._offset + each for each in event["Stage IDs"])
            self._plan_stages[self._offset + int(execution)].update(stages)
            self.in_effect.run_query(int(execution))

    def _at(self, milliseconds: int) -> None:
        self._first, self._last = min(self._first, milliseconds), max(self._last, milliseconds)

    def _environment(self, event: Any) -> None:
        settings = event["Spark Properties"]
        self.application_id = settings.get("spark.app.id", "")
        self.master = settings.get("spark.master", "")
        self.versions["java"] = event["JVM Information"]["Java Version"].split()[0]
        self.settings = {
            key: value for key, value in settings.items() if not value.endswith("(redacted)")
        }
        self.executor_usage.settings = settings
        self.in_effect.start_session(settings)
        self._compare(settings)

    def _compare(self, settings: Mapping[str, str]) -> None:
        for key, wanted in self._varied.items():
            if not is_kept(key, wanted, settings):
                self.overridden[key] = settings[key]

    def _execution(self, event: Any) -> None:
        self._at(event["time"])
        self._compare(event.get("modifiedConfigs", {}))
        self.in_effect.plan_query(event["executionId"], event.get("modifiedConfigs", {}))
        self._plan(event)
        for path, options in _CSV_WRITE.findall(event["physicalPlanDescription"]):
            self.csv_options[path] = dict(_CSV_OPTION.findall(options))

    def _plan(self, event: Any) -> None:
        key = self._offset + event["executionId"]
        if key in self._plans or len(self._plans) < _MOST_PLANS:
            self._plans[key] = event["sparkPlanInfo"]
            self._explanations[key] = event["physicalPlanDescription"].partition("== Extended")[2]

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

        stage = self._stage_totals[event["Stage ID"]]
        stage["spill"] += task["Disk Bytes Spilled"]
        stage["shuffle"] += task["Shuffle Write Metrics"]["Shuffle Bytes Written"]
        stage["memory"] += task.get("Peak Execution Memory", 0)
        launch = event["Task Info"]["Launch Time"]
        stage["start"] = min(stage.get("start", launch), launch)

    def _stage(self, event: Any) -> None:
        info = event["Stage Info"]
        number = info["Stage ID"]
        if not (counts := self._durations.pop(number, None)):
            return
        self._totals["stages"] += 1
        # Each has its running total.
        self._accumulate((each["ID"], each.get("Value")) for each in info["Accumulables"])
        times, totals = sorted(counts), self._stage_totals.pop(number)
        ranks = list(accumulate(counts[each] for each in times))
        rdds = info["RDD Info"]
        scopes = [json.loads(rdd["Scope"])["name"] for rdd in rdds if "Scope" in rdd]
        stage = StageRun(
            self._offset + number,
            scopes + [rdd["Name"] for rdd in rdds if rdd["Name"] == "PythonRDD"],
            totals["start"],
            info["Completion Time"],
            ranks[-1],
            sum(each * counts[each] for each in times),
            next(each for each, rank in zip(times, ranks) if 2 * rank > ranks[-1]),
            times[-1],
            *(totals[key] for key in ("spill", "shuffle", "memory")),
        )
        self.stages.append(stage)

    def _accumulate(self, updates: Iterable[tuple[int, object]]) -> None:
        """A job's own accumulators may hold anything."""
        self._accumulated |= {
            key: int(str(total)) for key, total in updates if str(total).isdigit()
        }
