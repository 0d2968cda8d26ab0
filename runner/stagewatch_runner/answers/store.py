"""Keeps answers in storage: a large one for its check, and a reference for later forks."""

from __future__ import annotations

import json
import uuid
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as F

from stagewatch_runner.answers import answer as limits
from stagewatch_runner.answers.answer import Answer, StoredRdd
from stagewatch_runner.answers.frames import PLACE
from stagewatch_runner.answers.summary import Summary
from stagewatch_runner.answers.values import Row, dump, load
from stagewatch_runner.plan import CheckedCell
from stagewatch_runner.queries.ordering import Ordering
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.plain import positional, positional_names, with_plain_types
from stagewatch_runner.spark.settings import settings
from stagewatch_runner.spark.storage import Storage

_INDEX_FILE = "reference.json"
_GZIP = "org.apache.hadoop.io.compress.GzipCodec"
_LOSSLESS = {
    "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
    "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
}


@dataclass(frozen=True)
class Reference:
    cell: str
    answers: Sequence[Answer]
    digests: Sequence[object]
    # To execute it again.
    plan: CheckedCell


class AnswerStore:
    def __init__(self, spark: SparkSession, storage: Storage, ignored: Collection[str]) -> None:
        self._spark = spark
        self._storage = storage
        self._ignored = ignored
        self._references: dict[str, Reference] = {}

    def read(self, output: Output) -> Answer:
        """Executes the output once. The answer outlasts whatever the query has left in Spark."""
        folder = f"{self._storage.scratch}/answers/{uuid.uuid4().hex}"
        data, origin = output.data, output.origin
        if isinstance(data, list) and origin is not None and len(data) > limits.MAX_LOCAL_ROWS:
            data = self._spark.createDataFrame(
                data, with_plain_types(origin).schema, verifySchema=False
            )
        if isinstance(data, DataFrame):
            frame = self._as_parquet(with_plain_types(data), output.kept(self._ignored), folder)
            answer = Answer.described(output, self._ignored).with_frame(frame)
            if isinstance(answer.rows, list):
                self._storage.remove(folder)
        else:
            answer = Answer.of(output, self._ignored)
            if isinstance(answer.rows, RDD):
                lines = answer.rows.map(lambda row: dump(row))
                lines.saveAsTextFile(self._storage.uri(folder), _GZIP)
                answer = replace(answer, rows=self._lines(folder))
        return answer if isinstance(answer.rows, list) else replace(answer, folder=folder)

    def discard(self, answers: Sequence[Answer]) -> None:
        for answer in answers:
            if answer.folder:
                self._storage.remove(answer.folder)

    def publish(self, folder: str, reference: Reference) -> None:
        draft = self._storage.draft_of(folder)
        self._storage.remove(draft)  # A cell that failed may have begun one.
        index = {
            "cell": reference.cell,
            "plan": reference.plan,
            "digests": reference.digests,
            "results": [self._keep(a, f"{draft}/{n}") for n, a in enumerate(reference.answers)],
        }
        self._storage.write_text(f"{draft}/{_INDEX_FILE}", json.dumps(index))
        self._storage.replace(draft, folder)
        self._references.pop(folder, None)

    def find(self, folder: str) -> Reference | None:
        if folder not in self._references and self._storage.exists(f"{folder}/{_INDEX_FILE}"):
            index = json.loads(self._storage.read_text(f"{folder}/{_INDEX_FILE}"))
            answers = [self._open(each, f"{folder}/{n}") for n, each in enumerate(index["results"])]
            reference = Reference(index["cell"], answers, index["digests"], index["plan"])
            self._references[folder] = reference
        return self._references.get(folder)

    def _as_parquet(self, frame: DataFrame, kept: Sequence[int], folder: str) -> DataFrame:
        kinds = [positional(field.dataType) for field in frame.schema.fields]
        columns = [F.col(f"c{old}").cast(kinds[old]).alias(f"c{at}") for at, old in enumerate(kept)]
        stored = frame.toDF(*positional_names(len(kinds))).select(
            *columns, F.monotonically_increasing_id().alias(PLACE)
        )
        with settings(self._spark, _LOSSLESS):
            stored.write.parquet(self._storage.uri(folder))
        return self._spark.read.schema(stored.schema).parquet(self._storage.uri(folder))

    def _lines(self, folder: str) -> StoredRdd:
        # File by file, since a listing is in no particular order.
        uris = map(self._storage.uri, self._storage.data_files(folder))
        return StoredRdd(self._spark.sparkContext, list(uris))

    def _keep(self, answer: Answer, folder: str) -> dict[str, object]:
        if answer.folder:
            self._storage.replace(answer.folder, folder)
        elif isinstance(answer.rows, list):
            lines = "".join(dump(row) + "\n" for row in answer.rows)
            self._storage.write_text(f"{folder}/rows.jsonl", lines)
        summary = answer.summaries.get(answer.float_columns)
        return {
            "name": answer.name,
            "ordered": answer.ordered,
            "columns": answer.columns,
            "floatColumns": sorted(answer.float_columns),
            "decimalColumns": sorted(answer.decimal_columns),
            "fields": answer.fields,
            "scales": answer.scales,
            "types": answer.types,
            "ordering": asdict(answer.ordering),
            "count": answer.count,
            "summary": summary and asdict(summary),
            "distributed": answer.folder is not None,
            "parquet": isinstance(answer.rows, DataFrame),
        }

    def _open(self, entry: Any, folder: str) -> Answer:
        rows: list[Row] | StoredRdd | DataFrame
        if entry["parquet"]:
            rows = self._spark.read.parquet(self._storage.uri(folder))
        elif entry["distributed"]:
            rows = self._lines(folder)
        else:
            lines = self._storage.read_text(f"{folder}/rows.jsonl").splitlines()
            rows = [load(line) for line in lines]
        floats = frozenset(entry["floatColumns"])
        return Answer(
            name=entry["name"],
            ordered=entry["ordered"],
            columns=entry["columns"],
            float_columns=floats,
            count=entry["count"],
            rows=rows,
            summaries={floats: Summary.from_json(entry["summary"])} if entry["summary"] else {},
            decimal_columns=frozenset(entry["decimalColumns"]),
            fields=entry["fields"],
            scales=entry.get("scales", ()),
            types=entry.get("types"),
            ordering=Ordering(**entry["ordering"]),
        )
