"""The datasets as temporary views."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.spark.jvm import scala_session


class Views:
    def __init__(self, spark: SparkSession, frames: Mapping[str, DataFrame]) -> None:
        self._catalog = scala_session(spark).sessionState().catalog()
        self._frames = frames
        self._definitions: dict[str, Any] = {}

    def create(self) -> None:
        """Only the first time does it run commands, each of which Spark plans and logs."""
        for name, frame in self._frames.items():
            if name in self._definitions:
                self._catalog.createTempView(name, self._definitions[name], False)
            else:
                frame.createTempView(name)
                self._definitions[name] = self._catalog.getRawTempView(name).get()
