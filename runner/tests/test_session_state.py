"""What one trial changes in the session does not change what the next one means or costs."""

import re

import pytest
from harness import cell, python, result, sql

CODE = """
    import os

    def meddling(spark, tables, params):
        context = spark.sparkContext
        hadoop = context._jsc.hadoopConfiguration()
        assert hadoop.get("parquet.filter.stats.enabled") is None
        assert hadoop.get("io.file.buffer.size") == "65536"
        assert context.getLocalProperty("spark.scheduler.pool") is None
        assert spark.catalog.currentDatabase() == "default"
        assert "MODE" not in os.environ and "HOME" in os.environ and os.getcwd() != "/"
        hadoop.set("parquet.filter.stats.enabled", "false")
        hadoop.set("io.file.buffer.size", "1")
        context.setLocalProperty("spark.scheduler.pool", "own")
        spark.sql("CREATE DATABASE other")
        spark.sql("USE other")
        spark.sql("CREATE TABLE t USING parquet AS SELECT 1 AS n")
        spark.sql("CREATE VIEW default.v AS TABLE other.t")
        spark.sql("CREATE FUNCTION default.twice(n INT) RETURNS INT RETURN 2 * n")
        os.environ["MODE"] = os.environ.pop("HOME")
        os.chdir("/")
        return spark.sql("SELECT default.twice(n) AS n FROM default.v")

    def shadowing(spark, tables, params):
        spark.udf.register("initcap", lambda text: text.upper())
        return spark.sql("SELECT initcap('van der berg') AS name")
"""
UNITS = """
    CREATE TABLE IF NOT EXISTS units USING parquet AS SELECT {}(id) AS n FROM orders;
    TABLE units
"""


@pytest.fixture(scope="module")
def code(harness):
    return harness.code(q=CODE)


def test_settings_objects_and_variables_are_put_back(harness, code):
    samples = harness.fork([], [cell("cell", python("q:meddling"), code=code)], repetitions=2)
    assert len(samples["cell"]["trials"]) == 2


def test_a_replaced_built_in_comes_back(harness, code):
    own = cell("own", python("q:shadowing"), code=code)
    built_in = cell("built-in", sql("SELECT initcap('van der berg') AS name"))
    found = harness.mismatch([], harness.checked([own, built_in]))
    assert re.search(r"(?s)VAN DER BERG.*Van Der Berg", found)


def test_each_trial_fills_a_table_of_its_own(harness, shop):
    cells = [cell(name, sql(UNITS.format(name))) for name in ("max", "min")]
    found = harness.mismatch(shop, harness.checked(cells), repetitions=2)
    assert re.search(r"(?s)min disagrees with max.*\[199\].*\[0\]", found)


def test_no_file_outside_the_warehouse_is_deleted(harness, spark, tmp_path):
    (tmp_path / "precious.txt").write_text("kept")
    script = f"""
        CREATE DATABASE lake LOCATION '{tmp_path}';
        CREATE TABLE moved (n INT) USING parquet;
        ALTER TABLE moved SET LOCATION '{tmp_path}';
        SELECT 1 AS n
    """
    harness.fork([], [cell("cell", sql(script))])
    assert not spark.catalog.databaseExists("lake")
    assert not spark.catalog.tableExists("moved")
    assert (tmp_path / "precious.txt").read_text() == "kept"


class TestImports:
    @pytest.fixture
    def fork(self, harness):
        def fork(top_level, **changes):
            code = harness.code(q=f"{top_level}\ndef f(spark, tables, params): return [1]")
            only = cell("cell", python("q:f"), code=code, results=[result(columns=["n"])])
            return harness.fork([], [only], **changes)["cell"]

        return fork

    def test_work_at_the_top_of_a_module_is_timed(self, fork):
        assert min(fork("import time; time.sleep(0.2)", repetitions=2)["trials"]) >= 0.2

    def test_they_fall_under_the_time_limit(self, fork):
        assert fork("while True: pass", trialTimeoutSeconds=0.3)["outcome"] == "TimedOut"
