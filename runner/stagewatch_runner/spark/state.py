"""Undoes what a query changes in the session, so that the next one means the same."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.catalog import restoring_catalog
from stagewatch_runner.spark.jvm import private_field, scala_context, scala_session


@contextmanager
def restoring_state(spark: SparkSession) -> Iterator[None]:
    with (
        restoring_catalog(spark),
        _restoring_functions(spark),
        _restoring_hadoop_settings(spark),
        _restoring_local_properties(spark),
        _restoring_process(),
    ):
        yield


@contextmanager
def _restoring_functions(spark: SparkSession) -> Iterator[None]:
    """Dropping a function that took a built-in's name would not bring the built-in back."""
    copies = [(registry, registry.clone()) for registry in _function_registries(spark)]
    try:
        yield
    finally:
        for registry, before in copies:
            if not registry.equals(before):
                registry.clear()
                getattr(registry, "$plus$plus$eq")(before)


@cache
def _function_registries(spark: SparkSession) -> list[Any]:
    state = scala_session(spark).sessionState()
    registries = (state.functionRegistry(), state.tableFunctionRegistry())
    return [registry.functionBuilders() for registry in registries]


@contextmanager
def _restoring_hadoop_settings(spark: SparkSession) -> Iterator[None]:
    conf, overlay = _hadoop_settings(spark)
    before = overlay.get(conf).clone()
    try:
        yield
    finally:
        if not before.equals(overlay.get(conf)):
            overlay.set(conf, before)
            conf.reloadConfiguration()
            conf.size()  # Or the files are read again on the next trial's clock.


@cache
def _hadoop_settings(spark: SparkSession) -> tuple[Any, Any]:
    """Hadoop keeps what was set apart from what its files say, in `overlay`."""
    conf = scala_context(spark).hadoopConfiguration()
    return conf, private_field(conf, "overlay")


@contextmanager
def _restoring_local_properties(spark: SparkSession) -> Iterator[None]:
    context = scala_context(spark)
    before = context.getLocalProperties().clone()
    try:
        yield
    finally:
        context.setLocalProperties(before)


@contextmanager
def _restoring_process() -> Iterator[None]:
    variables, folder = dict(os.environ), Path.cwd()
    try:
        yield
    finally:
        os.chdir(folder)
        for name in os.environ.keys() - variables.keys():
            del os.environ[name]
        os.environ.update(variables.items() - os.environ.items())
