"""Access to the parts of Spark that PySpark does not wrap. They are alike in Spark 3.5 and 4."""

from __future__ import annotations

import json
import time
from functools import cache
from typing import Any

from pyspark import SparkContext
from pyspark.sql import SparkSession

_DRAIN_TIMEOUT_MILLISECONDS = 120_000
_DRAIN_POLL_SECONDS = 0.001
_DRAIN_POLLS = 50


def java() -> Any:
    """The root of the JVM's packages."""
    return SparkContext._jvm


@cache
def java_class(name: str) -> Any:
    """Py4J searches the whole class path for each part of a dotted name, every time."""
    return getattr(java(), name)


def scala_object(name: str) -> Any:
    return getattr(java_class(f"{name}$"), "MODULE$")


@cache
def scala_context(spark: SparkSession) -> Any:
    return spark.sparkContext._jsc.sc()


def scala_session(spark: SparkSession) -> Any:
    return spark._jsparkSession


@cache
def status_store(spark: SparkSession) -> Any:
    return scala_context(spark).statusStore()


def private_field(owner: Any, name: str) -> Any:
    fields = java_class("org.apache.commons.lang3.reflect.FieldUtils")
    return fields.getDeclaredField(owner.getClass(), name, True)


def drain_listeners(spark: SparkSession) -> None:
    """Spark's status stores lag behind what has happened until this returns."""
    bus, busiest = _listener_queues(spark)
    # Spark's own wait sleeps 10 ms at a time. With a deadline in the past, a queue only answers.
    for _ in range(_DRAIN_POLLS):
        if all(queue.waitUntilEmpty(0) for queue in busiest):
            break
        time.sleep(_DRAIN_POLL_SECONDS)
    bus.waitUntilEmpty(_DRAIN_TIMEOUT_MILLISECONDS)


@cache
def _listener_queues(spark: SparkSession) -> tuple[Any, list[Any]]:
    bus = scala_context(spark).listenerBus()
    return bus, [queue for queue in bus.queues() if queue.name() in ("appStatus", "eventLog")]


def to_python(scala_object: Any) -> Any:
    """Fetches a whole structure in one call, where Py4J would take one per field."""
    return json.loads(_json_mapper().writeValueAsString(scala_object))


@cache
def doubles(*values: float) -> Any:
    gateway: Any = SparkContext._gateway
    array = gateway.new_array(java().double, len(values))
    for index, value in enumerate(values):
        array[index] = value
    return array


@cache
def _json_mapper() -> Any:
    scala = java_class("com.fasterxml.jackson.module.scala.DefaultScalaModule")()
    return java_class("com.fasterxml.jackson.databind.ObjectMapper")().registerModule(scala)
