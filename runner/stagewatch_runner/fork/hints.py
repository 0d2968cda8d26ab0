"""The `join` axis. Spark drops a hint silently, which would time one plan under two names."""

from __future__ import annotations

from collections.abc import Mapping

from pyspark.sql import DataFrame

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.plan import CellPlan
from stagewatch_runner.spark.operators import Operator

_OPERATORS = {
    "broadcast": ("BroadcastHashJoin", "BroadcastNestedLoopJoin"),
    "merge": ("SortMergeJoin",),
    "shuffle_hash": ("ShuffledHashJoin",),
    "shuffle_replicate_nl": ("CartesianProduct",),
}


def with_hints(frames: Mapping[str, DataFrame], cell: CellPlan) -> dict[str, DataFrame]:
    hinted = () if cell["join"] == "auto" else cell["hintDatasets"]
    return {
        name: frame.hint(cell["join"]) if name in hinted else frame
        for name, frame in frames.items()
    }


def why_hint_was_ignored(cell: CellPlan, plans: ExecutedPlans) -> str | None:
    hint, hinted = cell["join"], set(cell["hintDatasets"])
    if hint == "auto":
        return None
    joins = [join for join in plans.joins if hinted & plans.datasets([join])]
    if not joins:
        return f"The plan has no join on {', '.join(sorted(hinted))} for the {hint} hint."
    for join in joins:
        if join.name.startswith(_OPERATORS[hint]) and hinted & plans.datasets(_built(join)):
            return None
    used = ", ".join(sorted({join.name for join in joins}))
    if any(join.name.startswith(_OPERATORS[hint]) for join in joins):
        used += ", built from the other side"
    return f"Spark ignored the {hint} hint on {', '.join(sorted(hinted))}: it ran {used}."


def _built(join: Operator) -> list[Operator]:
    """The side that a hint asks to have broadcast or hashed; both, for the other joins."""
    if "BuildLeft" in join.description:
        return join.children[:1]
    return join.children[1:2] if "BuildRight" in join.description else join.children
