"""A cell's trials in one fork, and its samples, as cellSamplesSchema in api/report.ts."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from statistics import median
from typing import Any

from stagewatch_runner.fork.executed_plans import ExecutedPlans
from stagewatch_runner.fork.metrics import medians
from stagewatch_runner.fork.profile import MOST_OPERATORS, outline_of
from stagewatch_runner.fork.trial import Trial
from stagewatch_runner.plan import CellPlan, ForkPlan
from stagewatch_runner.report import clip
from stagewatch_runner.spark.storage import Storage

# Reading a trial's plans and tasks costs more than all other work between two trials. Of trials
# shorter than this, only the first and every so many timed ones are inspected.
_ALWAYS_INSPECTED_SECONDS = 1.0
_INSPECTED_EVERY = 8
# Its result has to fit a ConfigMap.
_OPERATORS_IN_A_FORK = 12_000


class CellRecord:
    def __init__(self, cell: CellPlan) -> None:
        self.cell = cell
        # Warm-ups first.
        self.trials: list[Trial] = []
        # Of the latest trial that was inspected.
        self.plans: ExecutedPlans | None = None
        self._fallbacks: list[str] = []
        # Once this fork has checked its answer.
        self.digests: Sequence[object] | None = None
        # Empty while the cell needs more trials.
        self.samples: dict[str, Any] = {}

    def is_due_inspection(self, timed_number: int | None) -> bool:
        """Whether to inspect the next trial. Timed trials count from 0, and a warm-up is None."""
        if not self.trials or self.trials[-1].seconds >= _ALWAYS_INSPECTED_SECONDS:
            return True
        return timed_number is not None and timed_number % _INSPECTED_EVERY == 0

    def add(self, trial: Trial) -> None:
        if trial.plans and not self.trials:
            self._fallbacks = trial.plans.fallbacks()
        self.plans = trial.plans or self.plans
        # Rows and plans would burden the trials after it.
        self.trials.append(replace(trial, collected=[], plans=None))

    def end_measured(self, warmups: int, cache_seconds: float | None) -> None:
        timed, others = self.trials[warmups:], self.cell.get("tables", {})
        actions = [
            ("build", median(trial.build_seconds for trial in timed)),
            *medians([trial.action_seconds for trial in timed]).items(),
        ]
        profiles = sorted(
            (each.profile for each in timed if each.profile), key=itemgetter("seconds")
        )
        self.samples = {
            "outcome": "Measured",
            "warmups": [trial.seconds for trial in self.trials[:warmups]],
            "trials": [trial.seconds for trial in timed],
            "recordsRead": [trial.metrics["recordsRead"] for trial in self.trials],
            "datasets": sorted(
                {others.get(name, name) for trial in timed for name in trial.datasets}
            ),
            "actions": [{"name": name, "seconds": seconds} for name, seconds in actions],
            "metrics": medians([trial.metrics for trial in timed]),
            **({"profile": profiles[(len(profiles) - 1) // 2]} if profiles else {}),
            **({} if cache_seconds is None else {"cacheSeconds": cache_seconds}),
            **({} if self.digests is None else {"answer": self.digests}),
        }

    def end_unmeasured(self, outcome: str, reason: str) -> None:
        self.samples = {"outcome": outcome, "reason": clip(reason), "warmups": [], "trials": []}

    def keep_plans(self, storage: Storage, plan: ForkPlan) -> None:
        """Their summary goes into the samples, and their text into a file."""
        if self.plans is None:
            return
        self.samples["plan"] = self.plans.summary(self._fallbacks)
        if "check" in self.cell:
            limit = min(MOST_OPERATORS, _OPERATORS_IN_A_FORK // len(plan["cells"]))
            self.samples["operators"] = outline_of(self.plans, limit)
        if self.plans.text:
            name, folder = self.cell["id"], plan["plansFolder"]
            storage.write_text(f"{folder}/{plan_file_name(name)}", f"{name}\n\n{self.plans.text}")


def plan_file_name(cell_id: str) -> str:
    readable = re.sub(r"[^\w.=-]+", "_", cell_id, flags=re.ASCII)[:150]
    return f"{readable}-{hashlib.sha256(cell_id.encode()).hexdigest()[:8]}.txt"
