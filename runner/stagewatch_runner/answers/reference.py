"""The answer that a query's cells must agree with, kept in storage for the forks that follow."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from pyspark import SparkContext

from stagewatch_runner.answers.answer import Answer, Rows
from stagewatch_runner.answers.summary import Summary
from stagewatch_runner.answers.values import dump, load
from stagewatch_runner.spark.storage import Storage

_INDEX_FILE = "reference.json"
_GZIP = "org.apache.hadoop.io.compress.GzipCodec"


@dataclass(frozen=True)
class Reference:
    cell: str
    answers: Sequence[Answer]
    digests: Sequence[object]


class ReferenceStore:
    def __init__(self, context: SparkContext, storage: Storage) -> None:
        self._context = context
        self._storage = storage

    def publish(self, folder: str, cell: str, answers: Sequence[Answer]) -> Reference:
        draft = self._storage.draft_of(folder)
        self._storage.remove(draft)  # A cell that failed may have begun one.
        reference = Reference(cell, answers, [answer.digest() for answer in answers])
        index = {
            "cell": cell,
            "digests": reference.digests,
            "results": [self._write(answer, f"{draft}/{n}") for n, answer in enumerate(answers)],
        }
        self._storage.write_text(f"{draft}/{_INDEX_FILE}", json.dumps(index))
        self._storage.replace(draft, folder)
        return reference

    def find(self, folder: str) -> Reference | None:
        if not self._storage.exists(f"{folder}/{_INDEX_FILE}"):
            return None
        index = json.loads(self._storage.read_text(f"{folder}/{_INDEX_FILE}"))
        answers = [self._read(each, f"{folder}/{n}") for n, each in enumerate(index["results"])]
        return Reference(index["cell"], answers, index["digests"])

    def _write(self, answer: Answer, folder: str) -> dict[str, object]:
        if isinstance(answer.rows, list):
            lines = "".join(dump(row) + "\n" for row in answer.rows)
            self._storage.write_text(f"{folder}/rows.jsonl", lines)
        else:
            answer.rows.map(lambda row: dump(row)).saveAsTextFile(self._storage.uri(folder), _GZIP)
        return {
            "name": answer.name,
            "ordered": answer.ordered,
            "columns": answer.columns,
            "floatColumns": sorted(answer.float_columns),
            "decimalColumns": sorted(answer.decimal_columns),
            "fields": answer.fields,
            "sortKeys": answer.sort_keys,
            "count": answer.count,
            "summary": asdict(answer.summary(answer.float_columns)),
            "distributed": not isinstance(answer.rows, list),
        }

    def _read(self, entry: Any, folder: str) -> Answer:
        rows: Rows
        if entry["distributed"]:
            # File by file, since a listing is in no particular order.
            uris = map(self._storage.uri, self._storage.data_files(folder))
            rows = self._context.textFile(",".join(uris)).map(load)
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
            summaries={floats: Summary.from_json(entry["summary"])},
            # A run that 0.1.0 began has none of these.
            decimal_columns=frozenset(entry.get("decimalColumns", ())),
            fields=entry.get("fields", ()),
            sort_keys=entry.get("sortKeys", ()),
        )
