"""Scripts run as they were written for a warehouse, trial after trial, and change no real table."""

import pytest
from harness import cell, json_lines, result, sql

from stagewatch_runner.errors import StageError

LAST = {"n": 199}


@pytest.fixture
def rows(harness, shop):
    def rows(script, **changes):
        return json_lines(harness.query(shop, sql(script), **changes) / "answer.jsonl")

    return rows


@pytest.mark.parametrize(
    "script",
    [
        "create view v (n) as select max(id) from orders; table v; drop view v",
        "CREATE VIEW IF NOT EXISTS a.orders AS SELECT max(id) n FROM b.orders; TABLE a.orders",
        "USE a; DROP TABLE IF EXISTS t; CREATE TABLE t USING csv AS SELECT 199 n; TABLE a.t",
        "SELECT max(orders.id) AS n FROM `hive_metastore`.`default`.`Orders`",
        "USE shop; SELECT (SELECT max(id) FROM default.orders) AS n",
        "CREATE TABLE mart.t USING parquet AS SELECT max(id) n FROM orders; SELECT t.n FROM mart.t",
        "CREATE TABLE orders USING parquet AS SELECT max(id) n FROM orders; TABLE default.orders",
        "CREATE DATABASE d; USE d; CREATE TABLE d.t (n int) USING parquet;"
        "INSERT INTO t VALUES (199); TABLE d.t",
        "CREATE OR REPLACE TABLE a.b.c USING delta AS SELECT max(id) AS n FROM orders",
        "WITH o AS (TABLE orders) INSERT INTO orders (n) SELECT max(id) FROM o -- the end",
    ],
)
def test_each_trial_gives_the_answer(harness, shop, script):
    cells = [cell("plain", sql("SELECT 199 AS n")), cell("script", sql(script))]
    assert len(harness.fork(shop, harness.checked(cells), repetitions=2)["script"]["trials"]) == 2


def test_a_last_insert_is_a_result_with_its_partition(rows, spark):
    script = """
        SET hive.exec.dynamic.partition.mode=nonstrict;
        INSERT OVERWRITE TABLE mart.daily PARTITION (region = '${area}', day)
        SELECT max(id) AS n, 1 AS day FROM orders;
    """
    assert rows(script, params={"area": "north"}) == [LAST | {"day": 1, "region": "north"}]


def test_a_real_table_is_read_but_never_changed(rows, spark):
    spark.sql("CREATE DATABASE real")
    try:
        spark.sql("CREATE TABLE real.orders USING parquet AS SELECT 7 AS n")
        assert rows("INSERT INTO real.orders SELECT n + 1 AS n FROM real.orders") == [{"n": 8}]
        with pytest.raises(StageError, match=r"query\.sql:2: this would change real\.orders"):
            rows("SELECT 1;\nINSERT INTO real.orders VALUES (1)")
        anew = "DROP TABLE IF EXISTS {0}; CREATE TABLE {0} USING csv AS SELECT 9 n; TABLE {0}"
        assert rows(anew.format("real.orders")) == [{"n": 9}]
        assert spark.table("real.orders").collect() == [(7,)]
    finally:
        spark.sql("DROP DATABASE real CASCADE")


def test_a_path_in_a_variant_is_no_parameter(rows):
    script = """SELECT parse_json('{"kind": 199}'):kind::int AS n WHERE :area = 'north'"""
    assert rows(script, params={"area": "north", "kind": "x"}) == [LAST]


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("TABLE prod.orders UNION TABLE old.orders", "prod.orders and old.orders would both be"),
        ("INSERT INTO a.b\nSELECT 1 +\nFROM WHERE (", r"query\.sql:3: .*PARSE_SYNTAX_ERROR"),
        ("INSERT INTO\na.b\nSELECT\ntypo FROM a.orders", r"query\.sql:4: .*typo"),
    ],
)
def test_what_is_refused_names_its_line(rows, script, message):
    with pytest.raises(StageError, match=message):
        rows(script)


def test_only_queries_are_results(harness):
    queries = ["(select 1)", "WITH t AS (SELECT 'insert into') TABLE t", "VALUES (1)"]
    others = ["CACHE TABLE t AS SELECT 1", "SET a=1", "EXPLAIN SELECT 1"]
    results = [result(name) for name in "abc"]
    output = harness.query([], sql(";".join(others + queries)), results=results)
    assert len(list(output.glob("*.jsonl"))) == len(queries)
