"""Run-time settings of the session."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.spark.jvm import scala_session, to_python


@contextmanager
def settings(spark: SparkSession, conf: Mapping[str, str]) -> Iterator[None]:
    """Applies `conf`, and afterwards undoes both it and whatever the block has set."""
    session_conf = scala_session(spark).conf()
    before = session_conf.getAll()
    try:
        for key, value in conf.items():
            _apply(spark, key, value)
        yield
    finally:
        after = session_conf.getAll()
        if not after.equals(before):
            _restore(spark, to_python(before), to_python(after))


def _apply(spark: SparkSession, key: str, value: str) -> None:
    # Spark accepts many such keys and ignores them, which would compare a setting with itself.
    if key.startswith("spark.") and not spark.conf.isModifiable(key):
        raise StageError(
            "InvalidConf",
            f"{key} is not a setting that Spark {spark.version} can change at run time. "
            "Check its spelling, or put it in the conf of a setup or of the stack.",
        )
    with blaming("InvalidConf", key):
        spark.conf.set(key, value)


def _restore(spark: SparkSession, before: dict[str, str], after: dict[str, str]) -> None:
    for key in after.keys() - before.keys():
        spark.conf.unset(key)
    for key, value in before.items() - after.items():
        spark.conf.set(key, value)
