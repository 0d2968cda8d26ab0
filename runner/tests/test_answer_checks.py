"""Cells of one query must agree, also across forks, without collect, and when large."""

import pytest
from harness import ORDERS, cell, python, result, sql

from stagewatch_runner.answers import answer
from stagewatch_runner.errors import StageError

TOTALS = "SELECT product, sum(amount) AS total FROM orders {} GROUP BY product"
CODE = """
    from operator import add

    def totals(spark, tables, params):
        return tables.rdd("orders").map(lambda order: order[1:]).reduceByKey(add)

    def thirds(spark, tables, params):
        return spark.sparkContext.parallelize([(n, n * (1 / 3)) for n in range(30)], 3)
"""
THIRDS = "SELECT {} AS id, {} AS third FROM range(0, {}, 1, 2)"


def total(product, keep=lambda order: True):
    return sum(order[2] for order in ORDERS if order[1] == product and keep(order))


def test_a_wrong_variant_fails_with_its_rows(harness, shop):
    right, wrong = harness.checked(
        [cell("old", sql(TOTALS.format(""))), cell("new", sql(TOTALS.format("WHERE id <> 7")))]
    )
    with pytest.raises(StageError) as info:
        harness.fork(shop, [wrong, right], onCellFailure="continue")
    assert (info.value.reason, info.value.cell) == ("AnswerMismatch", "new")
    assert not info.value.retryable
    assert info.value.message.splitlines() == [
        "new disagrees with old on answer: some of its 5 rows differ.",
        "Columns: product, total",
        "Only in old:",
        f"  [2, {total(2)}]",
        "Only in new:",
        f"  [2, {total(2, lambda order: order[0] != 7)}]",
    ]


def test_digests_are_equal_across_apis_sinks_and_runs(harness, shop):
    shared = {"results": [result(columns=["product", "total"])], "code": harness.code(q=CODE)}
    cells = [
        cell("sql", sql(TOTALS.format("")), **shared),
        cell("rdd", python("q:totals", "rdd"), sink="noop", cache="memory", **shared),
    ]
    first, second = (harness.fork(shop, harness.checked([c]))[c["id"]]["answer"] for c in cells)
    assert first == second
    assert (first[0]["rows"], first[0]["sums"]) == (5, {"total": sum(map(total, range(5)))})


def test_ignored_columns_and_the_tolerance_apply(harness):
    cells = [cell("a", sql("SELECT 1.0D x, 1 run")), cell("b", sql("SELECT 1.001D x, 2 run"))]
    verify = {"relativeTolerance": 0.01, "ignoreColumns": ["run"]}
    a, b = harness.fork([], harness.checked(cells), verify=verify).values()
    assert a["answer"] == b["answer"]


@pytest.mark.parametrize("sink", ["collect", "noop"])
class TestWhatADataFrameSays:
    @pytest.fixture
    def check(self, harness, shop, sink):
        def check(*queries, **options):
            shared = {"sink": sink, "results": [result(**options)]}
            cells = [cell(f"v{n}", sql(query), **shared) for n, query in enumerate(queries)]
            return [each["answer"] for each in harness.fork(shop, harness.checked(cells)).values()]

        return check

    def test_order_counts_as_far_as_the_reference_sorts(self, check):
        rows = "WITH o AS (TABLE orders) SELECT id, product AS p FROM o ORDER BY {} LIMIT 200"
        old, new = check(rows.format("product DESC"), rows.format("p DESC, id DESC"))
        assert old == new
        with pytest.raises(StageError, match="another order, from row 1"):
            check(rows.format("product DESC"), rows.format("p"))

    def test_the_spec_can_say_that_it_does_not(self, check):
        old, new = check("TABLE orders ORDER BY id", "TABLE orders ORDER BY -id", ordered=False)
        assert old == new

    def test_the_names_of_fields_count_but_not_their_case(self, check):
        struct = "SELECT array(named_struct('at', named_struct('{}', 1, '{}', 2))) AS {}"
        old, new = check(struct.format("x", "y", "s"), struct.format("X", "y", "S"))
        assert old == new
        with pytest.raises(StageError, match=r"s has the fields \['at.y', 'at.x'\] instead of"):
            check(struct.format("x", "y", "s"), struct.format("y", "x", "s"))


class TestLargeResults:
    @pytest.fixture(autouse=True)
    def _small_limit(self, monkeypatch):
        monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 10)

    @pytest.fixture
    def check(self, harness):
        """Each call is a fork of its own, against the reference of the class's first."""
        reference = harness.root / "large-reference"
        results = [result(columns=["id", "third"], ordered=True)]

        def check(name, form, **changes):
            cells = [cell(name, form, sink="noop", results=results, **changes)]
            return harness.fork([], harness.checked(cells, reference))[name]["answer"]

        if not reference.exists():
            check("first", sql(THIRDS.format("id", "id / 3", 30)))
        return check

    def test_an_rdd_agrees_with_sql(self, harness, check):
        (found,) = check("rdd", python("q:thirds", "rdd"), code=harness.code(q=CODE))
        assert (found["rows"], found["sums"]) == (30, {"third": pytest.approx(sum(range(30)) / 3)})

    @pytest.mark.parametrize(
        ("query", "message"),
        [
            (THIRDS.format("id", "id / 3", 31), r"31 rows instead of 30.*\[30, 10.0\]"),
            (THIRDS.format("if(id = 9, 99, id)", "id / 3", 30), r"\[9, 3.0\].*\[99, 3.0\]"),
            # The column's sum stays the same.
            (THIRDS.format("id", "(29 - id) / 3", 30), "some of its 30 rows differ"),
            (THIRDS.format("29 - id", "(29 - id) / 3", 30), "same rows in another order"),
        ],
    )
    def test_a_difference_is_found(self, check, query, message):
        with pytest.raises(StageError, match=f"(?s)later disagrees with first.*{message}"):
            check("later", sql(query))
