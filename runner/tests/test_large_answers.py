"""In random nested tables, above the driver's limit as below it, every change is found."""

import random
from contextlib import nullcontext
from datetime import date
from decimal import Decimal

import pytest
from pyspark.sql import types as T

from stagewatch_runner.answers import answer
from stagewatch_runner.answers.comparison import Comparison
from stagewatch_runner.answers.store import AnswerStore
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.spark.leftovers import dropping_leftovers

ROWS = 40
LEAVES = {
    T.DoubleType(): lambda rng: rng.choice([rng.uniform(-9, 9), rng.randrange(1, 4) / 3]),
    T.LongType(): lambda rng: 1_700_000_000_000 + rng.randrange(5),
    T.StringType(): lambda rng: rng.choice(["", "a", "ab"]),
    T.DecimalType(20, 4): lambda rng: Decimal(rng.randrange(1, 10**6)) / 100,
    T.BooleanType(): lambda rng: rng.random() < 0.5,
    T.DateType(): lambda rng: date(2024, 1, rng.randrange(1, 9)),
}


def random_type(rng, depth):
    shape = rng.choice(["leaf", "array", "map", "struct"]) if depth else "leaf"
    if shape == "leaf":
        return rng.choice([T.DoubleType(), rng.choice(list(LEAVES))])
    inner = random_type(rng, depth - 1)
    if shape == "struct":
        return T.StructType().add("x", inner).add("y", random_type(rng, depth - 1))
    return T.ArrayType(inner) if shape == "array" else T.MapType(T.StringType(), inner)


def random_value(rng, kind):
    if rng.random() < 0.05:
        return None
    if isinstance(kind, T.StructType):
        return [random_value(rng, field.dataType) for field in kind.fields]
    if isinstance(kind, T.ArrayType):
        return [random_value(rng, kind.elementType) for _ in range(rng.randrange(3))]
    if isinstance(kind, T.MapType):
        return {key: random_value(rng, kind.valueType) for key in rng.sample("abc", 2)}
    return LEAVES[kind](rng)


def mapped(value, change):
    if isinstance(value, dict):
        return {key: mapped(item, change) for key, item in reversed(value.items())}
    if isinstance(value, list):
        return [mapped(item, change) for item in value]
    return value if value is None else change(value)


def with_one_wrong_value(rng, rows):
    leaves = []
    mapped(rows, leaves.append)
    countdown = iter(range(rng.randrange(len(leaves)), -len(leaves), -1))

    def wrong(value):
        if next(countdown):
            return value
        changes = {
            float: lambda: value * (1 + 1e-8),
            bool: lambda: not value,
            str: lambda: value + " ",
            date: lambda: value.replace(year=2025),
        }
        return changes.get(type(value), lambda: value + 1)()

    return mapped(rows, wrong)


def table(seed):
    rng = random.Random(seed)
    # The first table is of floats alone.
    kinds = [random_type(rng, 2) if seed else T.DoubleType() for _ in range(2)]
    schema = T.StructType().add("a", kinds[0]).add("b", kinds[1]).add("c", T.DoubleType())
    return rng, schema, [[random_value(rng, f.dataType) for f in schema] for _ in range(ROWS)]


SEEDS = [0, 1, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(2, 8))]


@pytest.mark.parametrize("limit", [4, ROWS], ids=["large", "small"])
@pytest.mark.parametrize("seed", SEEDS)
def test_one_change_is_found_among_noise(harness, spark, monkeypatch, seed, limit):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", limit)
    rng, schema, rows = table(seed)
    store = AnswerStore(spark, harness.context.storage, ())

    def read(rows, schema=schema):
        frame = spark.createDataFrame(rows, schema)
        return store.read(Output({"name": "r", "ordered": True}, frame, nullcontext))

    def against(other):
        return Comparison(reference, other, 1e-9, spark.sparkContext)

    def noisy(rows, size):
        return mapped(rows, lambda v: v * (1 + rng.uniform(-size, size)) if type(v) is float else v)

    with dropping_leftovers(spark):
        reference = read(rows)
        assert against(read(noisy(rows, 9e-10))).difference() is None
        shuffled = noisy(rng.sample(rows, ROWS), 1e-14)
        assert "another order" in against(read(shuffled)).difference().what
        wrong = against(read(with_one_wrong_value(rng, shuffled))).difference()
        assert (wrong.what[:26], len(wrong.actual)) == ("some of its 40 rows differ", 1)
        assert against(read([shuffled[1], *shuffled[1:]])).in_rows()
        renamed = T.StructType([*schema.fields[:2], T.StructField("d", T.DoubleType())])
        assert "columns" in against(read(rows, renamed)).difference().what


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("array(array(1), array(2, 3))", "array(array(1, 2), array(3))"),
        ("named_struct('a', 1, 'b', int(NULL))", "named_struct('a', int(NULL), 'b', 1)"),
        (
            "named_struct('lat', id / 7, 'lon', id / 3)",
            "named_struct('lat', id / 3, 'lon', id / 7)",
        ),
    ],
)
def test_values_that_trade_places_are_found(harness, monkeypatch, ours, theirs):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 2)
    queries = [f"SELECT {each} AS v FROM range(1, 9)" for each in (ours, theirs)]
    found = harness.differ([], *queries, sink="noop")
    assert "some of its 8 rows differ" in found
    assert "Only in v1" in found
