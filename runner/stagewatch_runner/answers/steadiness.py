"""Checks that a cell's trials all gave one answer, where their rows are at hand."""

from __future__ import annotations

from collections.abc import Sequence

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import compare_names, compare_rows
from stagewatch_runner.answers.values import Row
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import Verify
from stagewatch_runner.queries.outputs import Output

UNSTEADY = "AnswerChanges"


def check_steady(
    cell: str, first: Sequence[Output], later: Sequence[Output], verify: Verify
) -> None:
    for before, now in zip(first, later):
        # This runs between trials, and most often the rows are the very same.
        if before.data == now.data:
            continue
        with now.blame():
            answers = [Answer.of(each, verify["ignoreColumns"]) for each in (before, now)]
        if change := _change(answers[0], answers[1], verify["relativeTolerance"]):
            message = f"{cell} does not give the same {now.name} in every trial: {change}."
            raise StageError(UNSTEADY, message)


def _change(before: Answer, now: Answer, tolerance: float) -> str | None:
    if names := compare_names(before, now):
        return names
    if before.count != now.count:
        return f"it had {before.count:,} rows, and then {now.count:,}"
    old, new = _rows(before), _rows(now)
    inexact = before.inexact | now.inexact
    difference = compare_rows(old, new, before.order_columns(now), inexact, tolerance)
    if difference is None:
        return None

    def has_changed(index: int) -> bool:
        sides = [[row[index]] for row in old], [[row[index]] for row in new]
        return bool(compare_rows(*sides, (), [0] if index in inexact else [], tolerance))

    changed = ", ".join(name for index, name in enumerate(now.columns) if has_changed(index))
    if not changed:
        return difference.what
    return f"the values of {changed} change. If they may, list them in verify.ignoreColumns"


def _rows(answer: Answer) -> list[Row]:
    return answer.rows if isinstance(answer.rows, list) else answer.rows.collect()
