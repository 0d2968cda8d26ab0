"""Opens the datasets: clean copies, and tables that are read in place."""

from __future__ import annotations

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import StructType

from stagewatch_runner.errors import StageError
from stagewatch_runner.external.listing import Listing, unchanged
from stagewatch_runner.external.table import open_table
from stagewatch_runner.plan import PLAIN_LAYOUT, Execution, TablePlan
from stagewatch_runner.spark.formats import read_table
from stagewatch_runner.spark.storage import Marker, Storage


class Datasets:
    def __init__(self, spark: SparkSession, storage: Storage, tables: Sequence[TablePlan]) -> None:
        # Where each one's rows are, as plans name it.
        self.folders: dict[str, str] = {}
        self.listings: dict[str, Listing] = {}
        self._spark = spark
        self._storage = storage
        self._markers: dict[str, Marker] = {}
        self._in_place: dict[str, DataFrame] = {}
        for table in tables:
            name, folder = table["name"], table["folder"]
            if listing := Listing.find(storage, folder, name):
                self.folders[name], self.listings[name] = listing.table or listing.root, listing
                self._in_place[name] = open_table(spark, listing, storage.hadoop_conf)
            else:
                self.folders[name] = folder
                self._markers[name] = storage.input_marker(folder, "clean")

    def unchanged(self) -> AbstractContextManager[None]:
        return unchanged(list(self.listings.values()), self._storage.hadoop_conf)

    def open(self, execution: Execution, layout: str = PLAIN_LAYOUT) -> dict[str, DataFrame]:
        """Lists each clean dataset's files. One that lacks the layout is read plain."""
        return {
            name: self.open_one(read, execution["format"], layout)
            for name, read in self._read_by(execution).items()
        }

    def folders_for(self, execution: Execution) -> dict[str, str]:
        return {name: self.folders[read] for name, read in self._read_by(execution).items()}

    def _read_by(self, execution: Execution) -> dict[str, str]:
        """Maps each table's name to the dataset that is read under it.

        Replaced tables come first, so a scan of a replacement counts for the table it replaces.
        """
        others = execution.get("tables", {})
        return {name: others.get(name, name) for name in [*others, *self.folders]}

    def stored_as(self, name: str, file_format: str, layout: str) -> tuple[str, str]:
        """Returns the format and layout that are really read when these two are asked for."""
        if name in self.listings:
            return self.listings[name].format, PLAIN_LAYOUT
        return file_format, self._copy(name, file_format, layout)["layout"]

    def open_one(self, name: str, file_format: str, layout: str) -> DataFrame:
        if name in self._in_place:
            # A new Dataset, since an old one remembers whether it was cached.
            return self._in_place[name].select("*")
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
