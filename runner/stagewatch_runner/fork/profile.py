"""Where one trial's time went, stage by stage and operator by operator. As in api/profile.ts."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.report import clip
from stagewatch_runner.spark.operators import CODEGEN, ExecutedPlan, Operator, descendants

Profile = dict[str, Any]

MOST_OPERATORS = 200
_MOST_STAGES = 8
_MOST_BROADCASTS = 8
# Of the slowest task over the median one. Below it, a first task's start would pass for skew.
_SKEWED = 3
_PLUMBING = re.compile(
    r"(Comet)?(Project|Filter|\w*(ColumnarToRow|RowToColumnar|Exchange))$"
    r"|AQEShuffleRead|AdaptiveSparkPlan|(De)?[sS]erialize|mapPartitions|map$|WriteFiles"
)


class StageRun(NamedTuple):
    id: int
    # The operators, pieces of generated code and RDD calls that Spark's UI draws in it.
    scopes: Sequence[str]
    # All times are in milliseconds.
    start: int
    end: int
    tasks: int
    task_time: float
    median_task: float
    slowest_task: float
    spill_bytes: int
    shuffle_bytes: int
    peak_memory_sum: int

    @classmethod
    def of(cls, stage: Mapping[str, Any]) -> StageRun:
        """Reads a stage as Spark's status store describes it."""
        start = stage["firstTaskLaunchedTime"]
        return cls(
            stage["stageId"],
            stage["scopes"],
            start,
            stage["completionTime"] or start,
            stage["numCompleteTasks"],
            stage["executorRunTime"],
            *stage["taskSummary"]["executorRunTime"],
            *(
                stage[key]
                for key in ("diskBytesSpilled", "shuffleWriteBytes", "peakExecutionMemory")
            ),
        )

    @property
    def skew(self) -> float:
        # Spark counts whole milliseconds, so a task may take none.
        return max(self.slowest_task, 1) / max(self.median_task, 1)


def profile_of(seconds: float, stages: Sequence[StageRun], plans: ExecutedPlans) -> Profile:
    shares = _shares(stages)
    plan_of = {stage: plan for plan in plans.plans for stage in plan.stages}
    alike: defaultdict[str, list[StageRun]] = defaultdict(list)
    for stage in stages:
        alike[_name(stage, plan_of.get(stage.id), plans)].append(stage)
    merged = [_merged(name, runs, shares) for name, runs in alike.items()]
    broadcasts = [each for each in plans.operators if each.name.endswith("BroadcastExchange")]
    memory = sum(each.peak_memory_sum / each.tasks * each.task_time for each in stages)
    return {
        "seconds": seconds,
        "stageSeconds": round(sum(shares.values()), 3),
        "stages": sorted(merged, key=lambda each: -each["seconds"])[:_MOST_STAGES],
        "filesRead": int(
            sum(each.counts.get("number of files read", 0) for each in plans.operators)
        ),
        "broadcasts": sorted(plans.datasets(broadcasts))[:_MOST_BROADCASTS],
        "usedGibSeconds": round(memory / 2**30 / 1e3, 6),
    }


def outline_of(plans: ExecutedPlans, limit: int) -> list[dict[str, Any]]:
    """Lists the operators from the top down. Past `limit`, it keeps the slowest ones."""
    executed, seen = set(plans.operators), set[Operator]()

    def lines(operator: Operator, depth: int) -> Iterator[dict[str, Any]]:
        if operator in seen or operator not in executed:
            return
        seen.add(operator)
        seconds, rows = (
            max(operator.seconds.values(), default=0),
            operator.counts.get("number of output rows"),
        )
        yield {
            "depth": depth,
            "name": clip(_title(operator, plans), 60),
            **({"seconds": round(seconds, 3)} if seconds else {}),
            **({} if rows is None else {"rows": int(rows)}),
        }
        for child in operator.children:
            yield from lines(child, depth + 1)

    found = [line for plan in plans.plans for root in plan.roots for line in lines(root, 0)]
    kept = sorted(range(len(found)), key=lambda at: -found[at].get("seconds", 0))[:limit]
    return [found[at] for at in sorted(kept)]


def _shares(stages: Sequence[StageRun]) -> Mapping[int, float]:
    """Each stage's seconds on the clock. Those that run at once share that time equally."""
    moments = sorted(
        (time, ends, each.id) for each in stages for ends, time in enumerate((each.start, each.end))
    )
    shares: defaultdict[int, float] = defaultdict(float)
    running, before = set[int](), 0
    for time, ends, stage in moments:
        for each in running:
            shares[each] += (time - before) / 1e3 / len(running)
        (running.discard if ends else running.add)(stage)
        before = time
    return shares


def _merged(name: str, runs: Sequence[StageRun], shares: Mapping[int, float]) -> dict[str, Any]:
    skewed = [each for each in runs if each.skew >= _SKEWED]
    worst = max(skewed, key=lambda each: each.slowest_task, default=None)
    return {
        "name": name,
        "seconds": round(sum(shares[each.id] for each in runs), 3),
        "tasks": sum(each.tasks for each in runs),
        "spillBytes": sum(each.spill_bytes for each in runs),
        "shuffleBytes": sum(each.shuffle_bytes for each in runs),
        "skew": round(worst.skew, 1) if worst else 1,
        "lagSeconds": sum(each.slowest_task - each.median_task for each in skewed) / 1e3,
    }


def _name(stage: StageRun, plan: ExecutedPlan | None, plans: ExecutedPlans) -> str:
    """Its operators in the order that rows pass them, without those that do next to nothing."""
    scopes = [scope.strip() for scope in stage.scopes]
    operators = list(
        dict.fromkeys(each for root in (plan.roots if plan else ()) for each in descendants(root))
    )
    own = _fused(operators, scopes)
    below = {child for each in own for child in each.children if child.name in scopes}
    above = {each for each in operators if each.name in scopes and own.intersection(each.children)}
    placed = [each for each in reversed(operators) if each in own | below | above]
    known = {each.name for each in placed}
    rest = [scope for scope in scopes if scope not in known and not scope.startswith(CODEGEN)]
    names = [
        *(_title(each, plans) for each in placed),
        *sorted(rest, key=lambda each: ("Scan" not in each, each)),
    ]
    working = [name for name in dict.fromkeys(names) if not _PLUMBING.match(name)]
    if stage.shuffle_bytes and all("Scan" in name for name in working):
        working.append("Exchange")
    return clip(" > ".join(working or ["Result"]), 200)


def _fused(operators: Sequence[Operator], scopes: Sequence[str]) -> set[Operator]:
    """Finds the operators that were compiled into the generated code that `scopes` names.

    A subquery numbers its generated code from 1 again, so a number that repeats is left out.
    """
    inner = {
        child for each in operators for child in each.children if child.fused_in == each.fused_in
    }
    pieces = Counter(each.fused_in for each in operators if each not in inner)
    return {each for each in operators if each.fused_in in scopes and pieces[each.fused_in] == 1}


def _title(operator: Operator, plans: ExecutedPlans) -> str:
    return plans.describe_scan(operator) if "Scan" in operator.name else operator.name
