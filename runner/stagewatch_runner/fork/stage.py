"""The fork stage: times every cell, and checks their answers."""

from __future__ import annotations

import gc
import platform
from collections.abc import Mapping

from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.configuration import describe_settings
from stagewatch_runner.fork.interleaving import Interleaving
from stagewatch_runner.fork.placement import describe_stored
from stagewatch_runner.plan import ForkPlan, SparkApplication
from stagewatch_runner.queries.datasets import Datasets
from stagewatch_runner.spark.executors import ExecutorRoster
from stagewatch_runner.spark.jvm import java_class
from stagewatch_runner.stage_context import StageContext

_CODEGEN_CACHE = "spark.sql.codegen.cache.maxEntries"
_CLASSES_PER_CELL = 100
_LEAST_CLASSES = 2000


def fork_application(plan: ForkPlan) -> SparkApplication:
    """Spark keeps 100 generated classes. Cells that take turns would evict each other's."""
    classes = max(_LEAST_CLASSES, _CLASSES_PER_CELL * len(plan["cells"]))
    application = plan["spark"].copy()
    application["conf"] = {_CODEGEN_CACHE: str(classes), **application["conf"]}
    return application


def run_fork(plan: ForkPlan, context: StageContext) -> Mapping[str, object]:
    return _Fork(plan, context).run()


class _Fork:
    def __init__(self, plan: ForkPlan, context: StageContext) -> None:
        self._plan = plan
        self._context = context
        self._executors = ExecutorRoster(context.spark, plan["spark"]["executors"])
        self._datasets = Datasets(context.spark, context.storage, plan["tables"])
        self._records = {cell["id"]: CellRecord(cell) for cell in plan["cells"]}
        self._trials = Interleaving(plan, self._records, self._datasets, self._executors, context)

    def run(self) -> Mapping[str, object]:
        try:
            with self._datasets.unchanged():
                return self._run()
        finally:
            gc.unfreeze()  # What the trials froze.

    def _run(self) -> Mapping[str, object]:
        self._trials.run()
        verification = self._trials.verification
        ended = {name: record for name, record in self._records.items() if record.samples}
        checked = [record for record in ended.values() if "check" in record.cell]
        # The first fork of a setup speaks for the others.
        uses = [(record.cell, record.samples.get("datasets", ())) for record in checked]
        spark, conf = self._context.spark, self._plan["spark"]["conf"]
        gap = self._trials.between_trials_seconds
        return {
            "applicationId": spark.sparkContext.applicationId,
            "versions": {
                "spark": spark.version,
                "java": java_class("java.lang.System").getProperty("java.version"),
                "python": platform.python_version(),
            },
            "verifySeconds": verification.seconds,
            "mismatches": verification.mismatches,
            **({} if gap is None else {"betweenTrialsSeconds": gap}),
            "stored": describe_stored(uses, self._datasets, self._context.storage),
            **({"settings": describe_settings(spark, conf)} if uses else {}),
            "cells": [{"id": name, **record.samples} for name, record in ended.items()],
        }
