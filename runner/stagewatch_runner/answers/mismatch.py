"""A difference in words, as mismatchSchema in operator/src/api/measurements.ts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Comparison, Difference
from stagewatch_runner.answers.values import show
from stagewatch_runner.report import clip

_ROW_LENGTH = 250


class Mismatch(TypedDict):
    result: str
    cell: str
    referenceCell: str
    message: str


def disagreement(
    comparison: Comparison, difference: Difference, cell: str, reference_cell: str
) -> Mismatch:
    answer = comparison.actual
    lines = [f"{cell} disagrees with {reference_cell} on {answer.name}: {difference.what}."]
    if difference.expected or difference.actual:
        lines.append(f"Columns: {clip(', '.join(answer.columns), _ROW_LENGTH)}")
    for side, rows in ((reference_cell, difference.expected), (cell, difference.actual)):
        if rows:
            lines += [f"Only in {side}:", *(f"  {clip(show(row), _ROW_LENGTH)}" for row in rows)]
    message = clip("\n".join(lines))
    return Mismatch(result=answer.name, cell=cell, referenceCell=reference_cell, message=message)


def changed(comparison: Comparison, difference: Difference, cell: str) -> Mismatch:
    before, now = comparison.expected, comparison.actual
    change = difference.what
    if before.count != now.count:
        change = f"it had {before.count:,} rows, and then {now.count:,}"
    elif not comparison.in_names() and (columns := ", ".join(comparison.changed_columns())):
        change = f"the values of {columns} change. If they may, list them in verify.ignoreColumns"
    message = clip(f"{cell} does not give the same {now.name} in every trial: {change}.")
    return {"result": now.name, "cell": cell, "referenceCell": cell, "message": message}


def other_outputs(
    expected: Sequence[Answer], actual: Sequence[Answer], cell: str, reference_cell: str
) -> list[Mismatch]:
    """Reports outputs that only one side wrote. Unlike a query, a job does not declare them."""
    ours, theirs = ({answer.name for answer in side} for side in (actual, expected))
    if ours == theirs:
        return []
    reference = "its earlier trial" if cell == reference_cell else reference_cell
    lines = [f"{cell} writes other outputs than {reference}."]
    for side, names in ((reference, theirs - ours), (cell, ours - theirs)):
        if names:
            lines.append(f"Only in {side}: {', '.join(sorted(names))}")
    result, message = min(ours ^ theirs), clip("\n".join(lines))
    return [{"result": result, "cell": cell, "referenceCell": reference_cell, "message": message}]
