"""Undoes what a query changes in the session, so that the next one means the same."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from stagewatch_runner.spark.catalog import restoring_catalog
from stagewatch_runner.spark.jvm import private_field, scala_context, scala_session


@contextmanager
def restoring_state(spark: SparkSession) -> Iterator[None]:
    with restoring_catalog(spark), ExitStack() as undo:
        for registry in _function_registries(spark):
            undo.callback(_restore_functions, registry, registry.clone())
        conf, overlay = _hadoop_settings(spark)
        undo.callback(_restore_hadoop_settings, conf, overlay, overlay.get(conf).clone())
        context = scala_context(spark)
        undo.callback(context.setLocalProperties, context.getLocalProperties().clone())
        undo.callback(_restore_process, dict(os.environ), Path.cwd())
        yield


def _restore_functions(registry: Any, before: Any) -> None:
    """Dropping a function that took a built-in's name would not bring the built-in back."""
    if not registry.equals(before):
        registry.clear()
        getattr(registry, "$plus$plus$eq")(before)


@cache
def _function_registries(spark: SparkSession) -> list[Any]:
    state = scala_session(spark).sessionState()
    registries = (state.functionRegistry(), state.tableFunctionRegistry())
    return [registry.functionBuilders() for registry in registries]


def _restore_hadoop_settings(conf: Any, overlay: Any, before: Any) -> None:
    if not before.equals(overlay.get(conf)):
        overlay.set(conf, before)
        conf.reloadConfiguration()
        conf.size()  # Or the files are read again on the next trial's clock.


@cache
def _hadoop_settings(spark: SparkSession) -> tuple[Any, Any]:
    """Hadoop keeps what was set apart from what its files say, in `overlay`."""
    conf = scala_context(spark).hadoopConfiguration()
    return conf, private_field(conf, "overlay")


def _restore_process(variables: dict[str, str], folder: Path) -> None:
    os.chdir(folder)
    for name in os.environ.keys() - variables.keys():
        del os.environ[name]
    os.environ.update(variables.items() - os.environ.items())
