"""In RDDs of any size, one change is found, and noise and reshuffling pass."""

import random

import pytest

from stagewatch_runner.answers import answer
from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Comparison
from stagewatch_runner.queries.outputs import Output

ROWS = 200
# With no exact column, and with ties in the first number, nothing but the floats pairs the rows.
SHAPES = {
    "floats alone": lambda rng: [float(rng.randrange(1, 4)) / 3, rng.uniform(-9, 9)],
    "nested": lambda rng: [rng.choice("ab"), {"at": [(rng.random(), rng.random())]}],
}


def mapped(value, change):
    if isinstance(value, dict):
        return {key: mapped(item, change) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [mapped(item, change) for item in value]
    return change(value) if isinstance(value, float) else value


@pytest.fixture(params=[10, ROWS], ids=["large", "small"])
def difference(request, spark, monkeypatch):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", request.param)

    def difference(*sides, ordered=False):
        plan = {"name": "r", "ordered": ordered, "columns": ["a", "b"]}
        outputs = [Output(plan, spark.sparkContext.parallelize(rows, 2), None) for rows in sides]
        return Comparison(
            *(Answer.of(each, ()) for each in outputs), 1e-9, spark.sparkContext
        ).difference()

    yield difference
    for rdd in spark.sparkContext._jsc.getPersistentRDDs().values():
        rdd.unpersist()


@pytest.mark.parametrize("shape", SHAPES)
def test_one_change_is_found_among_noise(difference, shape):
    rng = random.Random(shape)
    rows = [SHAPES[shape](rng) for _ in range(ROWS)]
    noisy = mapped(rng.sample(rows, ROWS), lambda x: x * (1 + rng.uniform(-1e-12, 1e-12)))
    assert difference(rows, noisy) is None
    assert "another order" in difference(rows, noisy, ordered=True).what

    wrong = [noisy[0][0], mapped(noisy[0][1], lambda x: x * (1 + 1e-7))]
    found = difference(rows, [wrong, *noisy[1:]])
    assert (len(found.expected), len(found.actual)) == (1, 1)
    assert difference(rows, [noisy[1], *noisy[1:]]).what == "some of its 200 rows differ"


def test_floats_that_trade_places_are_found(difference):
    rows = [(n, (n / 7, n / 3)) for n in range(ROWS)]
    assert difference(rows, [(n, position[::-1]) for n, position in rows]).actual
