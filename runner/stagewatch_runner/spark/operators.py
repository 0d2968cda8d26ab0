"""An executed plan as a tree, whether Spark's status store or its event log has it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

CODEGEN = "WholeStageCodegen"
_WRAPPER = re.compile(r"InputAdapter|\w+QueryStage")
_TIMINGS = {"timing": 1e-3, "nsTiming": 1e-9}
_TOTAL = re.compile(r"([\d,.]+) ?(ms|s|m|h|[KMGTP]iB)?\b")
_SECONDS = {"ms": 1e-3, "s": 1, "m": 60, "h": 3600}
_UNITS = _SECONDS | {f"{prefix}iB": 1024**power for power, prefix in enumerate("KMGTP", 1)}
_COUNTS = ("sum", "size", "v2Custom")


@dataclass(eq=False)
class Operator:
    """A node of an executed plan. An exchange that is reused has several parents."""

    name: str
    description: str
    children: list[Operator] = field(default_factory=list)
    # The piece of generated code that it is part of.
    fused_in: str = ""
    # Spark's SQL metrics, summed over the tasks.
    counts: dict[str, float] = field(default_factory=dict)
    seconds: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class ExecutedPlan:
    roots: list[Operator]
    text: str
    stages: Collection[int] = ()


def descendants(operator: Operator) -> Iterator[Operator]:
    """The operator itself comes first."""
    yield operator
    for child in operator.children:
        yield from descendants(child)


def from_graph(graph: Any, shown: Mapping[str, str]) -> list[Operator]:
    """`shown` has each metric as Spark's UI shows it."""

    def total_of(metric: Any) -> float | None:
        found = _TOTAL.match(shown.get(str(metric["accumulatorId"]), "").rpartition("\n")[2])
        return float(found[1].replace(",", "")) * _UNITS.get(found[2], 1) if found else None

    operators: dict[int, Operator] = {}
    for node in graph["nodes"]:
        # Generated code groups operators in a node that has no edges itself.
        members = node.get("nodes", [node])
        for inner in members:
            operator = operators[inner["id"]] = Operator(inner["name"].strip(), inner["desc"])
            if inner is not node:
                operator.fused_in = node["name"]
            for metric in inner["metrics"] + (node["metrics"] if inner is members[0] else []):
                _note(operator, metric, total_of(metric))
    for edge in graph["edges"]:
        operators[edge["toId"]].children.append(operators[edge["fromId"]])
    children = {edge["fromId"] for edge in graph["edges"]}
    return [operator for key, operator in operators.items() if key not in children]


def from_event(node: Any, totals: Mapping[int, float], fused_in: str = "") -> Operator:
    """`totals` are by accumulator."""
    name = node["nodeName"].strip()
    children = [] if name == "ReusedExchange" else node["children"]
    if children and (name.startswith(CODEGEN) or _WRAPPER.fullmatch(name)):
        operator = from_event(children[0], totals, name if name.startswith(CODEGEN) else "")
    else:
        below = [from_event(child, totals, fused_in) for child in children]
        operator = Operator(name, node["simpleString"], below, fused_in)
    for metric in node["metrics"]:
        if (total := totals.get(metric["accumulatorId"])) is not None:
            _note(operator, metric, total * _TIMINGS.get(metric["metricType"], 1))
    return operator


def _note(operator: Operator, metric: Any, total: float | None) -> None:
    if total is not None and metric["metricType"] in _TIMINGS:
        operator.seconds[metric["name"]] = total
    elif total is not None and metric["metricType"].startswith(_COUNTS):
        operator.counts[metric["name"]] = total
