"""The query stage's files."""

import json

import pytest
from harness import ORDERS, csv_rows, json_lines, python, result, sql

from stagewatch_runner.errors import StageError

VALUES = {
    "DATE'2023-04-01'": ("2023-04-01", "2023-04-01"),
    "TIMESTAMP'2023-04-01 10:20:30.5'": ("2023-04-01T10:20:30.500000Z",) * 2,
    "TIMESTAMP'9999-12-31 23:59:59'": ("9999-12-31T23:59:59Z",) * 2,
    "true": (True, "true"),
    "CAST(NULL AS INT)": (None, ""),
    "522.0D": (522.0, "522.0"),
    "double('NaN')": ("NaN", "NaN"),
    "double('-inf')": ("-Infinity", "-Infinity"),
    "12.50": (12.5, "12.5"),
    "0.12345678901234567890123456789012345": ("0.12345678901234567890123456789012345",) * 2,
    "9007199254740993": ("9007199254740993",) * 2,
    r"""'a "b",\né'""": ('a "b",\né',) * 2,
    "array(named_struct('k', map(1, 'x')))": ([{"k": {"1": "x"}}], '[{"k":{"1":"x"}}]'),
    "X'00FF'": ("AP8=", "AP8="),
}


def test_values_are_typed_in_json_and_plain_in_csv(harness):
    names = [f"c{n}" for n in range(len(VALUES))]
    select = ", ".join(f"{value} AS {name}" for value, name in zip(VALUES, names))
    folder = harness.query([], sql(f"SELECT {select}"))
    typed, plain = zip(*VALUES.values())
    assert json_lines(folder / "answer.jsonl") == [dict(zip(names, typed))]
    assert csv_rows(folder / "answer.csv") == [names, list(plain)]


def test_csv_tells_null_from_empty_text(harness):
    folder = harness.query([], sql("SELECT string(NULL) AS a, '' AS b"))
    assert (folder / "answer.csv").read_bytes() == b'a,b\r\n,""\r\n'


def test_rows_keep_their_order_across_partitions(harness, shop):
    conf = {"spark.sql.adaptive.enabled": "false", "spark.sql.shuffle.partitions": "5"}
    folder = harness.query(shop, sql("SELECT id FROM orders ORDER BY id DESC"), conf=conf)
    assert [row["id"] for row in json_lines(folder / "answer.jsonl")] == [
        row[0] for row in reversed(ORDERS)
    ]


def test_a_script_runs_in_order_with_its_params_bound(harness):
    script = """
        CREATE TEMP VIEW v AS SELECT 1 AS n;
        SELECT n, :text AS text FROM v;
        DROP VIEW v;
        SELECT 1 AS n WHERE :text = 'other';
    """
    text = "x' OR '1'='1'; -- \\ {n} ${java.version}"
    results = [result("one"), result("none")]
    folder = harness.query([], sql(script), params={"text": text}, results=results)
    assert json_lines(folder / "one.jsonl") == [{"n": 1, "text": text}]
    assert (json_lines(folder / "none.jsonl"), csv_rows(folder / "none.csv")) == ([], [["n"]])
    assert json.loads((folder / "_stagewatch.json").read_text())["results"] == [
        {"name": "one", "rows": 1, "columns": ["n", "text"]},
        {"name": "none", "rows": 0, "columns": ["n"]},
    ]


def test_python_rows_may_be_tuples_dicts_rows_or_lone_values(harness):
    code = harness.code(
        q="""
        from pyspark.sql import Row
        def f(spark, tables, params):
            return [(1, 2), {"b": 2, "a": 1}, Row(b=2, a=1)], [Row(a=1, b=2)], ["word"]
        """
    )
    results = [result("mixed", ["a", "b"]), result("named"), result("lone", ["word"])]
    folder = harness.query([], python("q:f"), code=code, results=results)
    assert json_lines(folder / "mixed.jsonl", folder / "named.jsonl") == [{"a": 1, "b": 2}] * 4
    assert json_lines(folder / "lone.jsonl") == [{"word": "word"}]


@pytest.mark.parametrize(
    ("returned", "columns", "message"),
    [
        ("[], []", ["a"], r"q:f gives 2 result\(s\), but the query declares 1: answer"),
        ("None", ["a"], "q:f returned NoneType"),
        ("[(1, 2)]", None, "declare its `columns`"),
        ("[(1, 2)]", ["a"], r"1 columns \['a'\], but a row of 2: \(1, 2\)"),
        ("spark.range(1)", ["a"], r"has the columns \['id'\], but declares \['a'\]"),
    ],
)
def test_a_wrong_shape_is_explained(harness, returned, columns, message):
    code = harness.code(q=f"def f(spark, tables, params): return {returned}")
    with pytest.raises(StageError, match=message):
        harness.query([], python("q:f"), code=code, results=[result(columns=columns)])
