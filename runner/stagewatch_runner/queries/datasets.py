"""Opens the clean datasets."""

from __future__ import annotations

import json
from collections.abc import Sequence

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import StructType

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import PLAIN_LAYOUT, TablePlan
from stagewatch_runner.spark.formats import read_table
from stagewatch_runner.spark.storage import Marker, Storage


class Datasets:
    def __init__(self, spark: SparkSession, storage: Storage, tables: Sequence[TablePlan]) -> None:
        self.folders = {table["name"]: table["folder"] for table in tables}
        self._spark = spark
        self._storage = storage
        self._markers = {
            name: storage.input_marker(folder, "clean") for name, folder in self.folders.items()
        }

    def open(self, file_format: str, layout: str = PLAIN_LAYOUT) -> dict[str, DataFrame]:
        """Lists each dataset's files. One that lacks the layout is read plain."""
        return {name: self.open_one(name, file_format, layout) for name in self.folders}

    def stored_layout(self, name: str, file_format: str, layout: str) -> str:
        return str(self._copy(name, file_format, layout)["layout"])

    def open_one(self, name: str, file_format: str, layout: str) -> DataFrame:
        copy = self._copy(name, file_format, layout)
        uri = self._storage.uri(f"{self.folders[name]}/{file_format}/{copy['layout']}")
        schema = StructType.fromJson(json.loads(self._markers[name]["schema"]))
        return read_table(self._spark, uri, file_format, schema, copy.get("bucket"))

    def _copy(self, name: str, file_format: str, layout: str) -> Marker:
        stored = self._markers[name]["stored"]
        copies: dict[str, Marker] = {c["layout"]: c for c in stored if c["format"] == file_format}
        if not copies:
            raise StageError("FormatMissing", f"Dataset {name} is not stored as {file_format}.")
        return copies.get(layout) or copies[PLAIN_LAYOUT]
