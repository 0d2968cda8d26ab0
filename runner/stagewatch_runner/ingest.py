"""The ingest stage of `engine: spark`: the reader's jar turns each file into Avro, in a task."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.external.listing import Listing, unchanged
from stagewatch_runner.plan import IngestPlan, SourceDataset
from stagewatch_runner.report import MAX_WARNINGS, clip
from stagewatch_runner.spark.jvm import java
from stagewatch_runner.spark.storage import Marker
from stagewatch_runner.stage_context import StageContext


def run_ingest(plan: IngestPlan, context: StageContext) -> Mapping[str, object]:
    storage = context.storage
    markers = {
        each["output"]: storage.marker_of(each["output"], "raw") for each in plan["datasets"]
    }
    pending = [_Source(each, context) for each in plan["datasets"] if not markers[each["output"]]]
    # Every header is checked before any file is read, so that a missing column fails at once.
    for source in pending:
        source.check()
    for source in pending:
        markers[source.output] = storage.publish(source.output, source.convert())
    return {"markers": markers}


class _Source:
    def __init__(self, dataset: SourceDataset, context: StageContext) -> None:
        self.output = dataset["output"]
        self._name = dataset["name"]
        self._context = context
        listing = Listing.find(context.storage, dataset["folder"], self._name)
        self._listings = [listing] if listing else []
        files = (
            {file.name or listing.root: listing.uri_of(file) for file in listing.files}
            if listing
            else context.storage.uri(dataset["folder"])
        )
        with blaming("IngestFailed", f"Dataset {self._name}"):
            self._job = java().dev.stagewatch.spark.Ingest(
                context.spark.sparkContext._jsc, json.dumps(dataset["read"]), files
            )

    def check(self) -> None:
        with self._reading():
            self._unless_refused(self._job.checkOpenings())

    def convert(self) -> Marker:
        storage = self._context.storage
        self._context.reporter.progress(f"Reading {self._name}")
        with self._reading():
            draft = storage.uri(storage.draft_of(self.output))
            files = self._unless_refused(self._job.convert(draft))
        counts = ("read", "blankLines", "repeatedHeaders")
        warnings = [f"dataset {self._name}: {text}" for file in files for text in file["warnings"]]
        return {
            "kind": "raw",
            "files": len(files),
            **{count: sum(file[count] for file in files) for count in counts},
            "warnings": sorted(map(clip, warnings[:MAX_WARNINGS])),
        }

    @contextmanager
    def _reading(self) -> Iterator[None]:
        with (
            unchanged(self._listings, self._context.storage.hadoop_conf),
            blaming("IngestFailed", f"Dataset {self._name}"),
        ):
            yield

    def _unless_refused(self, replies: Iterable[str]) -> list[Any]:
        outcomes = [json.loads(reply) for reply in replies]
        for outcome in outcomes:
            if "reason" in outcome:
                reason = outcome["reason"].title().replace("_", "")
                raise StageError(reason, f"dataset {self._name}: {outcome['message']}")
        return outcomes
