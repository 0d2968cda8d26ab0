"""No trial gains from the one before it, except through the cell's own table cache."""

import pytest
from harness import ORDERS, cell, python, result, sql

from stagewatch_runner.spark.caches import persisted_rdds
from stagewatch_runner.spark.jvm import scala_context

CODE = """
    from operator import add

    def caching(spark, tables, params):
        return tables["orders"].cache().groupBy("product").count()

    calls = []

    def persisting(spark, tables, params):
        assert not calls, "the module kept its state"
        calls.append(1)
        return tables.rdd("orders").map(lambda o: (o[1], 1)).persist().reduceByKey(add)

    def littering(spark, tables, params):
        assert spark.conf.get("litter", None) is None
        assert spark.conf.get("spark.sql.shuffle.partitions") == "3"
        assert not spark.catalog.functionExists("litter")
        assert not spark.sparkContext._jsc.getPersistentRDDs().size()
        spark.conf.set("litter", "1")
        spark.conf.set("spark.sql.shuffle.partitions", "7")
        spark.udf.register("litter", abs)
        spark.range(1).createTempView("litter")
        spark.range(1).createGlobalTempView("litter")
        spark.sparkContext.broadcast("litter")
        return tables["orders"].groupBy("product").count().cache()

    def unpersisting(spark, tables, params):
        rows = tables["orders"].groupBy("product").count().collect()
        spark.catalog.clearCache()
        return rows

    def behind_our_back(spark, tables, params):
        return spark.sql("SELECT product, count(*) AS count FROM orders GROUP BY 1").collect()

    def counting_reads(spark, tables, params):
        orders = tables.rdd("orders")
        assert orders.is_cached
        return orders.map(lambda o: (o[1], 1)).reduceByKey(add)
"""
COUNTS = "SELECT product, count(*) AS count FROM orders GROUP BY product"
ROWS = len(ORDERS)


@pytest.fixture(scope="module")
def measure(harness, shop):
    code = harness.code(q=CODE)

    def measure(form, **changes):
        results = [result(columns=["product", "count"])]
        cells = [cell("cell", form, code=code, results=results, **changes)]
        return harness.fork(shop, cells, warmups=1)["cell"]

    return measure


def test_each_uncached_trial_reads_its_input_again(measure):
    samples = measure(sql(COUNTS))
    assert samples["recordsRead"] == [ROWS, ROWS]
    assert samples["metrics"]["shuffleWriteBytes"] == samples["metrics"]["shuffleReadBytes"] > 0
    assert (samples["metrics"]["stages"], samples["metrics"]["tasks"]) == (2, 2)
    assert (len(samples["warmups"]), samples["datasets"]) == (1, ["orders"])
    assert samples["trials"] == [pytest.approx(sum(each["seconds"] for each in samples["actions"]))]
    assert "cacheSeconds" not in samples


@pytest.mark.parametrize("form", [python("q:caching"), python("q:persisting", "rdd")])
def test_a_querys_own_cache_does_not_outlive_its_trial(measure, form):
    first, second = measure(form)["recordsRead"]
    assert first == second >= ROWS


def test_views_functions_settings_and_blocks_are_dropped(measure, spark):
    environment = scala_context(spark).env()

    def broadcast_blocks():
        blocks = environment.blockManager().blockInfoManager().entries().mkString(" ")
        return {word for word in blocks.split() if "broadcast" in word}

    shuffles, broadcasts = (
        environment.mapOutputTracker().shuffleStatuses().size(),
        broadcast_blocks(),
    )
    samples = measure(python("q:littering"), conf={"spark.sql.shuffle.partitions": "3"})
    assert samples["outcome"] == "Measured"
    assert spark.conf.get("spark.sql.shuffle.partitions") == "2"
    assert not persisted_rdds(spark)
    assert environment.mapOutputTracker().shuffleStatuses().size() <= shuffles
    assert broadcast_blocks() <= broadcasts


@pytest.mark.parametrize(
    "form",
    [
        sql(COUNTS),
        sql(f"CREATE TEMP VIEW same AS SELECT * FROM orders; CACHE TABLE c AS {COUNTS}; TABLE c"),
        python("q:unpersisting"),
        python("q:behind_our_back"),
    ],
)
def test_a_cached_cell_never_reads_files_on_the_clock(measure, spark, form):
    samples = measure(form, cache="memory")
    # Spark counts a cached batch of rows as one record.
    assert all(0 < records < ROWS for records in samples["recordsRead"])
    assert "InMemoryTableScan orders" in samples["plan"]["scans"]
    assert "Scan parquet orders" not in samples["plan"]["scans"]
    assert samples["cacheSeconds"] > 0
    assert not persisted_rdds(spark)


def test_the_rdd_itself_is_persisted(measure):
    samples = measure(python("q:counting_reads", "rdd"), cache="memory_and_disk")
    assert all(0 < records < ROWS for records in samples["recordsRead"])
    assert samples["datasets"] == ["orders"]


def test_only_the_tables_that_the_query_reads_are_cached(harness, shop):
    code = harness.code(
        q="""
        def f(spark, tables, params):
            orders = tables["orders"]
            assert spark.catalog.isCached("orders") and not spark.catalog.isCached("products")
            return orders
        """
    )
    samples = harness.fork(shop, [cell("cell", python("q:f"), code=code, cache="memory")])
    assert samples["cell"]["datasets"] == ["orders"]
