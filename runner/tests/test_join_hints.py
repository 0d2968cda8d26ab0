"""A hint shows its operator in the final plan, or its cell is not measured."""

import pytest
from harness import cell, python, sql

from stagewatch_runner.fork.cell_record import plan_file_name

JOIN = "SELECT id, label FROM orders JOIN products USING (product)"
CODE = """
    def f(spark, tables, params):
        return tables["orders"].join(tables["products"].distinct(), "product")
"""


def measure(harness, shop, form, join, **changes):
    cells = [cell("q/cell", form, **{"join": join, "hintDatasets": ["products"], **changes})]
    return harness.fork(shop, cells)["q/cell"]


@pytest.mark.parametrize(
    ("join", "operator"),
    [
        ("broadcast", "BroadcastHashJoin"),
        ("merge", "SortMergeJoin"),
        ("shuffle_hash", "ShuffledHashJoin"),
        ("shuffle_replicate_nl", "CartesianProduct"),
    ],
)
def test_each_hint_shows_its_operator(harness, shop, join, operator):
    conf = {"spark.sql.autoBroadcastJoinThreshold": "-1"} if join != "merge" else {}
    samples = measure(harness, shop, sql(JOIN), join, conf=conf)
    assert (samples["outcome"], samples["plan"]["joins"]) == ("Measured", [operator])
    assert operator in (harness.plans / plan_file_name("q/cell")).read_text()


def test_a_hint_reaches_dataframe_code_over_cached_tables_and_a_write(harness, shop):
    code = harness.code(q=CODE)
    samples = measure(harness, shop, python("q:f"), "merge", code=code, cache="memory", sink="csv")
    assert samples["plan"]["joins"] == ["SortMergeJoin"]
    assert samples["plan"]["scans"] == ["InMemoryTableScan orders", "InMemoryTableScan products"]


@pytest.mark.parametrize(
    ("script", "sink"),
    [(JOIN, "collect"), (JOIN, "noop"), (f"CACHE LAZY TABLE j AS {JOIN}; TABLE j", "parquet")],
)
def test_the_evidence_is_of_the_plan_after_adaptive_execution(harness, shop, script, sink):
    # Planned as a sort-merge join, which Spark replaces once it has seen the sizes.
    conf = {
        "spark.sql.autoBroadcastJoinThreshold": "-1",
        "spark.sql.adaptive.autoBroadcastJoinThreshold": "10m",
    }
    samples = measure(harness, shop, sql(script), "auto", conf=conf, sink=sink)
    assert samples["plan"]["joins"] == ["BroadcastHashJoin"]


@pytest.mark.parametrize(
    ("form", "join", "reason"),
    [
        (
            sql("SELECT id, label FROM orders CROSS JOIN products"),
            "merge",
            "Spark ignored the merge hint on products: it ran BroadcastNestedLoopJoin.",
        ),
        (
            sql("SELECT id, label FROM products LEFT JOIN orders USING (product)"),
            "broadcast",
            "Spark ignored the broadcast hint on products: "
            "it ran BroadcastHashJoin, built from the other side.",
        ),
        (sql("TABLE products"), "merge", "The plan has no join on products for the merge hint."),
    ],
)
def test_a_hint_without_effect_is_not_applicable(harness, shop, form, join, reason):
    samples = measure(harness, shop, form, join)
    assert (samples["outcome"], samples["reason"]) == ("NotApplicable", reason)
    assert samples["trials"] == []
