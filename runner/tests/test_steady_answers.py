"""A cell must give its answer in every trial whose rows are at hand, and in every fork."""

import pytest
from harness import cell, python, result, sql

from stagewatch_runner.answers import answer

CODE = """
    import ast
    from pathlib import Path

    def scripted(spark, tables, params):
        count = Path(params["count"])
        with count.open("a") as file:
            file.write("x")
        return ast.literal_eval(params["answers"])[count.stat().st_size - 1]
"""
ROWS = [(1, 0.5), (2, 1.5)]


@pytest.fixture
def trials(harness, tmp_path):
    def trials(*answers, ordered=False, **changes):
        scripted = cell(
            "cell",
            python("q:scripted"),
            code=harness.code(q=CODE),
            params={"count": str(tmp_path / "count"), "answers": repr(answers)},
            results=[result(columns=["id", "share"], ordered=ordered)],
        )
        cells = harness.checked([scripted])
        return harness.mismatch([], cells, repetitions=len(answers), **changes)

    return trials


@pytest.mark.parametrize(
    ("odd", "change"),
    [
        ([], "it had 2 rows, and then 0"),
        ([(1, 0.5), (2, 1.6)], "the values of share change"),
        ([(1, 1.5), (2, 0.5)], "some of its 2 rows differ"),
        (ROWS[::-1], "it has the same rows in another order"),
    ],
)
def test_one_odd_trial_is_a_mismatch(trials, odd, change):
    found = trials(ROWS, odd, ROWS, ordered=True)
    assert found.startswith(f"cell does not give the same answer in every trial: {change}")


def test_order_and_float_noise_may_change(trials):
    assert not trials(ROWS, ROWS[::-1], [(1, 0.5), (2, 1.5 + 1e-13)])


def test_an_ignored_column_may_change(trials):
    verify = {"relativeTolerance": 0, "ignoreColumns": ["share"]}
    assert not trials(ROWS, [(1, 7), (2, 8)], verify=verify)


def test_a_large_answer_is_checked_in_every_trial_too(harness, monkeypatch):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 2)
    cells = harness.checked([cell("cell", sql("SELECT id, uuid() AS tag FROM range(5)"))])
    assert "the values of tag change" in harness.mismatch([], cells, repetitions=2)


def test_a_later_fork_is_held_against_the_reference(harness):
    (first,) = harness.checked([cell("cell", sql("SELECT 1 AS n"))])
    harness.fork([], [first])
    later = {"agreesWith": first["agreesWith"]}
    assert harness.fork([], [cell("cell", sql("SELECT 1 AS n"), **later)])["cell"]["trials"]
    changed = harness.mismatch([], [cell("cell", sql("SELECT 2 AS n"), **later)])
    assert "the values of n change" in changed


def test_a_cell_that_is_only_timed_may_change(harness):
    samples = harness.fork([], [cell("cell", sql("SELECT uuid() AS id"))], repetitions=2)
    assert len(samples["cell"]["trials"]) == 2
