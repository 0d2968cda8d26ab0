"""Cells of one query must agree, also across forks, without collect, and when large."""

import re

import pytest
from harness import ORDERS, cell, fork_plan, group, python, result, sql

from stagewatch_runner.answers import answer, digest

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


def test_each_wrong_variant_is_listed_and_other_queries_go_on(harness, shop):
    forms = {"old": "", "new": "WHERE id <> 7", "worse": "WHERE product > 0"}
    totals = harness.checked([cell(name, sql(TOTALS.format(how))) for name, how in forms.items()])
    others = harness.checked([cell(name, sql("SELECT 1")) for name in "ab"])
    groups = [group(["worse", "new", "old"], 1, 1000), group("ab", 1, 2)]
    report = harness.run(fork_plan(shop, totals + others, harness.plans, groups=groups))

    outcomes = {each["id"]: (each["outcome"], len(each["trials"])) for each in report["cells"]}
    assert outcomes == {"new": ("Failed", 0), "worse": ("Failed", 0)} | dict.fromkeys(
        "ab", ("Measured", 2)
    )
    new, worse = report["mismatches"]
    assert (new["result"], new["cell"], new["referenceCell"]) == ("answer", "new", "old")
    assert "4 rows instead of 5" in worse["message"]
    assert new["message"].splitlines() == [
        "new disagrees with old on answer: some of its 5 rows differ.",
        "Columns: product, total",
        "Differing: total",
        "Only in old:",
        f"  [2, {total(2)}]",
        "Only in new:",
        f"  [2, {total(2, lambda order: order[0] != 7)}]",
    ]


def test_the_reference_is_the_first_cell_whichever_fork_runs_first(harness, shop):
    forms = {"old": "TABLE orders ORDER BY -id", "new": "TABLE orders"}
    old, new = harness.checked([cell(name, sql(text)) for name, text in forms.items()])
    harness.fork(shop, [new])
    assert harness.mismatch(shop, [old]).startswith(
        "new disagrees with old on answer: it has its rows in another order"
    )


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


@pytest.fixture(params=[("collect", 1000), ("noop", 2)], ids=["small", "large"])
def differ(request, harness, shop, monkeypatch):
    sink, limit = request.param
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", limit)
    monkeypatch.setattr(digest, "MAX_PYTHON_HASHED_ROWS", 0)
    return lambda *queries, **options: harness.differ(shop, *queries, sink=sink, **options)


def test_order_counts_as_far_as_the_reference_sorts(differ):
    rows = "WITH o AS (TABLE orders) SELECT id, product AS p FROM o ORDER BY {}"
    found = differ(*map(rows.format, ["product DESC", "p DESC, id DESC", "p"]))
    assert re.findall(r"v\d disagrees.*", found) == [
        "v2 disagrees with v0 on answer: it has the same rows in another order, from row 1."
    ]


def test_the_spec_can_say_that_order_does_not_count(harness, shop):
    assert not harness.differ(
        shop, "TABLE orders ORDER BY id", "TABLE orders ORDER BY -id", ordered=False
    )


def test_a_key_after_a_float_counts_unless_there_is_noise(harness, shop):
    rows = "SELECT id, product / 7 {} AS share FROM orders ORDER BY product, {}"
    reference = "SELECT id, product / 7 AS share FROM orders ORDER BY share, id"
    assert "another order" in harness.differ(shop, reference, rows.format("", "-id"))
    assert not harness.differ(shop, reference, rows.format("* (1 + 1e-14)", "-id"))


def test_a_sort_key_need_not_be_a_column(harness, shop):
    rows = "WITH o AS (TABLE orders) SELECT id FROM o ORDER BY {}"
    found = harness.differ(
        shop, *map(rows.format, ["product, id % 2", "product, id % 2, -id", "product, id"])
    )
    assert re.findall(r"v\d disagrees", found) == ["v2 disagrees"]


def test_rows_that_tie_at_a_limit_may_differ(harness, shop):
    top = "SELECT {} AS id, product FROM orders ORDER BY product DESC, {} LIMIT 42"
    found = harness.differ(
        shop,
        "SELECT id, product FROM orders ORDER BY product DESC LIMIT 42",
        top.format("id", "-id"),
        # No order of product 3 has that ID.
        top.format("if(id = 3, 0, id)", "orders.id"),
    )
    assert re.findall(r"v\d disagrees", found) == ["v2 disagrees"]


@pytest.mark.parametrize("limit", [pytest.param(0, marks=pytest.mark.slow), 9])
@pytest.mark.parametrize("shape", ["{}", "array(map('a', named_struct('x', {}, 'y', 0.5D)))"])
def test_decimals_are_exact_at_the_smaller_scale(harness, monkeypatch, limit, shape):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", limit)
    amounts = ["52000000.0150", "52000000.02", "52000000.01504", "52000000.0151", "52000000.01"]
    # To round to a whole number is no change of scale.
    queries = [f"SELECT {shape.format(each + 'BD')} AS v" for each in [*amounts, "52000000"]]
    assert re.findall(r"(v\d) disagrees", harness.differ([], *queries)) == ["v3", "v4", "v5"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("exact", "right", "wrong"),
    [
        ("1234567890123456789L", "1234567890123456789BD", "double(1234567890123456789L)"),
        ("52000000.01BD", "52000000.01000002D", "52000000.05D"),
        ("52000000L", "52000000.00000002D", "52000000.01D"),
        ("41234567890D", "41234567890.00001D", "41234567891D"),
    ],
)
def test_a_float_in_a_large_answer_hides_no_cent(harness, monkeypatch, exact, right, wrong):
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 0)
    found = harness.differ([], *(f"SELECT {each} AS v" for each in (exact, right, wrong)))
    assert re.findall(r"(v\d) disagrees", found) == ["v2"]


def test_with_no_sort_every_row_ties_at_the_limit(harness, shop):
    last = "SELECT id {} AS id FROM orders ORDER BY amount DESC LIMIT 2"
    found = harness.differ(
        shop, "SELECT id FROM orders LIMIT 2", last.format(""), last.format("+ 1")
    )
    assert re.findall(r"v\d disagrees", found) == ["v2 disagrees"]


def test_the_names_of_fields_count_but_not_their_case(harness):
    struct = "SELECT array(named_struct('at', named_struct('{}', 1, '{}', 2))) AS {}"
    found = harness.differ([], *(struct.format(*names) for names in ("xys", "XyS", "yxs")))
    assert re.fullmatch(r"v2 .* s has the fields \['at.y', 'at.x'\] instead of .*", found)


def test_every_type_is_compared_and_names_may_repeat(differ):
    nested = "named_struct('a', array(make_interval({})), 'a', NULL)"
    values = {
        "parse_json('{\"a\":1}')": 'parse_json(\'{"a":"1"}\')',
        "INTERVAL 1 MONTH": "INTERVAL 1 YEAR",
        nested.format(1): nested.format(2),
        "timestamp'0001-01-01 00:00:00'": "timestamp'0001-01-01 00:00:01'",
        "date'+10000-01-01'": "date'+10400-01-01'",
        "map(1, INTERVAL 1 DAY)": "map(1, INTERVAL 2 DAY)",
        "9007199254740993": "9007199254740992",
        "'a' COLLATE UTF8_LCASE": "'A' COLLATE UTF8_LCASE",
    }

    # Row n has the wrong value in column n, so each shows as a row of its own.
    def rows(wrong):
        columns = [
            f"if(id = {n} AND {wrong}, {b}, {a}) AS v" for n, (a, b) in enumerate(values.items())
        ]
        return f"SELECT {', '.join(columns)}, id FROM range({len(values)})"

    found = differ(rows("false"), rows("false"), rows("id < 4"), rows("id >= 4"))
    assert re.findall(r"v\d disagrees", found) == ["v2 disagrees", "v3 disagrees"]
    assert "Columns: v, v_2, v_3" in found
    assert len(re.findall(r"^  \[", found, re.MULTILINE)) == 2 * len(values)


def test_a_large_digest_stands_for_the_answer_alone(harness, monkeypatch):
    def digest_of(query, **check):
        (checked,) = harness.checked([cell("cell", sql(query), sink="noop")])
        checked["check"] |= check
        return harness.fork([], [checked])["cell"]["answer"][0]

    rows = "SELECT {} AS id, array(id / 2) AS halves FROM range(0, 30, 1, {})"
    small = digest_of(rows.format("id", 1))
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 10)
    monkeypatch.setattr(digest, "MAX_PYTHON_HASHED_ROWS", 10)
    assert digest_of(rows.format("id", 2), pythonDigest=True) == small
    large = digest_of(rows.format("id", 2))
    assert large == digest_of(rows.format("int(29 - id)", 3)) == small | {"hash": large["hash"]}
    assert large["hash"] not in (small["hash"], digest_of(rows.format("id + 1", 2))["hash"])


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
            return harness.mismatch([], harness.checked(cells, reference))

        if not reference.exists():
            check("first", sql(THIRDS.format("id", "id / 3", 30)))
        return check

    def test_an_rdd_agrees_with_sql(self, harness, check):
        assert not check("rdd", python("q:thirds", "rdd"), code=harness.code(q=CODE))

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
        assert re.match(f"(?s)later disagrees with first.*{message}", check("later", sql(query)))
