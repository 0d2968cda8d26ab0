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
    spark = context.spark
    executors = ExecutorRoster(spark, plan["spark"]["executors"])
    datasets = Datasets(spark, context.storage, plan["tables"])
    records = {cell["id"]: CellRecord(cell) for cell in plan["cells"]}
    trials = Interleaving(plan, records, datasets, executors, context)
    with datasets.unchanged():
        try:
            trials.run()
        finally:
            gc.unfreeze()  # What the trials froze.
        ended = {name: record for name, record in records.items() if record.samples}
        checked = [record for record in ended.values() if "check" in record.cell]
        # The first fork of a setup speaks for the others.
        uses = [(record.cell, record.samples.get("datasets", ())) for record in checked]
        gap = trials.between_trials_seconds
        return {
            "applicationId": spark.sparkContext.applicationId,
            "versions": {
                "spark": spark.version,
                "java": java_class("java.lang.System").getProperty("java.version"),
                "python": platform.python_version(),
            },
            "verifySeconds": trials.verification.seconds,
            "mismatches": trials.verification.mismatches,
            **({} if gap is None else {"betweenTrialsSeconds": gap}),
            "stored": describe_stored(uses, datasets, context.storage),
            **({"settings": describe_settings(spark, plan["spark"]["conf"])} if uses else {}),
            "cells": [{"id": name, **record.samples} for name, record in ended.items()],
        }
