"""A fault in the user's code starts with their file and line, and is not retried."""

import pytest
from harness import python, result, sql

from stagewatch_runner.errors import StageError

MODULES = {
    "broken": "x = 1\ndef f(:\n",
    "needy": "import no_such_package\n",
    "helpers": "def invert(n):\n    return 1 / n\n",
    "q": """
        import helpers
        from pyspark.sql import functions as F
        def on_driver(spark, tables, params):
            return [helpers.invert(0)]
        def on_executor(spark, tables, params):
            return spark.sparkContext.parallelize([0], 1).map(helpers.invert)
        def in_udf(spark, tables, params):
            return spark.range(0, 1, 1, 1).select(F.udf(helpers.invert)("id").alias("n"))
        def no_column(spark, tables, params):
            return spark.range(1).select("typo")
        def no_table(spark, tables, params):
            return tables["typo"]
        def exits(spark, tables, params):
            raise SystemExit(0)
        def stops(spark, tables, params):
            spark.stop()
        """,
}


@pytest.fixture(scope="module")
def code(harness):
    return harness.code(**MODULES)


def failure_of(harness, form, **changes):
    with pytest.raises(StageError) as info:
        harness.query([], form, results=[result(columns=["n"])], **changes)
    assert not info.value.retryable
    assert "\tat " not in info.value.message
    assert len(info.value.message) < 500
    return info.value.message


@pytest.mark.parametrize(
    ("function", "start"),
    [
        ("q:on_driver", "helpers.py:2: ZeroDivisionError: division by zero\n    return 1 / n"),
        ("q:stops", "q.py:16: RuntimeError: a query may not call spark.stop()"),
        ("q:on_executor", "helpers.py:2: ZeroDivisionError: division by zero"),
        ("q:in_udf", "helpers.py:2: ZeroDivisionError: division by zero"),
        ("q:no_column", "q.py:10: [UNRESOLVED_COLUMN"),
        ("q:no_table", "q.py:12: KeyError: 'no dataset typo"),
        ("q:exits", "q.py:14: SystemExit"),
        ("broken:f", "broken.py:2: SyntaxError"),
        ("needy:f", "needy.py:1: ModuleNotFoundError: No module named 'no_such_package'"),
        ("q:absent", "q:absent: q has no function absent"),
        ("absent:f", "absent:f: the code has no file absent.py"),
    ],
)
def test_python(harness, code, function, start):
    assert failure_of(harness, python(function), code=code).startswith(start)


@pytest.mark.parametrize(
    ("script", "start"),
    [
        ("SET a=1;\nSELECT\n  typo AS n", "query.sql:3: [UNRESOLVED_COLUMN"),
        ("-- why\nSELECT 1 AS n\nFROM range(1) WHERE >", "query.sql:3: [PARSE_SYNTAX_ERROR"),
        ("\nSELECT\n1 / id AS n FROM range(1)", "query.sql:3: [DIVIDE_BY_ZERO"),
        ("SELECT :year AS n", "query.sql:1: [UNBOUND_SQL_PARAMETER"),
        ("SELECT 1; SELECT 2", "query.sql gives 2 result(s)"),
    ],
)
def test_sql(harness, script, start):
    conf = {"spark.sql.ansi.enabled": "true"}
    assert failure_of(harness, sql(script), conf=conf).startswith(start)


@pytest.mark.parametrize("key", ["spark.executor.memory", "spark.sql.warehouse.dir", "spark.typo"])
def test_a_setting_that_cannot_change_at_run_time(harness, key):
    message = failure_of(harness, sql("SELECT 1 AS n"), conf={key: "1"})
    assert message.startswith(f"{key} is not a setting that Spark")
