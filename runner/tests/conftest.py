"""One real Spark application for the whole suite, started as a Job starts it."""

import pytest
from harness import ORDERS, PRODUCTS, Harness, spark_application

from stagewatch_runner.spark import session
from stagewatch_runner.user_code.loader import CodeLoader


@pytest.fixture(scope="session")
def spark(tmp_path_factory):
    yield session.start(spark_application(), tmp_path_factory.mktemp("spark"))
    session.shut_down()


@pytest.fixture(scope="module")
def harness(spark, tmp_path_factory):
    root = tmp_path_factory.mktemp("stages")
    return Harness(root, spark, CodeLoader(root, ship=spark.sparkContext.addPyFile))


@pytest.fixture(scope="session")
def shop(spark, tmp_path_factory):
    """The tables `orders` (id, product, amount) and `products` (product, label)."""
    root = tmp_path_factory.mktemp("shop")
    harness = Harness(root, spark, CodeLoader(root))
    layouts = [{"name": "bucketed", "bucket": {"by": ["product"], "count": 2}}]
    orders = {"id": "int", "product": "int", "amount": "double"}
    return [
        harness.table("orders", orders, ORDERS, layouts=layouts),
        harness.table("products", {"product": "int", "label": "string"}, PRODUCTS, layouts=layouts),
    ]
