"""A difference in words, as mismatchSchema in operator/src/api/measurements.ts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypedDict

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Comparison, Difference
from stagewatch_runner.answers.values import show
from stagewatch_runner.report import clip

_ROW_LENGTH = 250
_MOST_COLUMNS = 20


class Mismatch(TypedDict):
    result: str
    cell: str
    referenceCell: str
    message: str
    # Those in which the difference lies, where they are known.
    columns: list[str]


def mismatch(
    result: str, cell: str, reference_cell: str, message: str, columns: Sequence[str] = ()
) -> Mismatch:
    return Mismatch(
        result=result,
        cell=cell,
        referenceCell=reference_cell,
        message=clip(message),
        columns=[clip(column, _ROW_LENGTH) for column in columns[:_MOST_COLUMNS]],
    )


def disagreement(
    comparison: Comparison, difference: Difference, cell: str, reference_cell: str
) -> Mismatch:
    answer = comparison.actual
    lines = [f"{cell} disagrees with {reference_cell} on {answer.name}: {difference.what}."]
    if difference.expected or difference.actual:
        lines.append(f"Columns: {clip(', '.join(answer.columns), _ROW_LENGTH)}")
        if difference.columns:
            lines.append(f"Differing: {clip(', '.join(difference.columns), _ROW_LENGTH)}")
    for side, rows in ((reference_cell, difference.expected), (cell, difference.actual)):
        if rows:
            lines += [f"Only in {side}:", *(f"  {clip(show(row), _ROW_LENGTH)}" for row in rows)]
    return mismatch(answer.name, cell, reference_cell, "\n".join(lines), difference.columns)


def changed(comparison: Comparison, difference: Difference, cell: str) -> Mismatch:
    before, now = comparison.expected, comparison.actual
    change = difference.what
    if before.count != now.count:
        change = f"it had {before.count:,} rows, and then {now.count:,}"
    elif not comparison.in_names() and (columns := ", ".join(difference.columns)):
        change = f"the values of {columns} change. If they may, list them in verify.ignoreColumns"
    message = f"{cell} does not give the same {now.name} in every trial: {change}."
    return mismatch(now.name, cell, cell, message, difference.columns)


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
    return [mismatch(min(ours ^ theirs), cell, reference_cell, "\n".join(lines))]
