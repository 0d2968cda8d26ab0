"""Completes a plan's command lines with the values that only the runner knows."""

from __future__ import annotations

import base64
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

import pyspark

from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.spark.session import expand_variables
from stagewatch_runner.submit.files import local_path
from stagewatch_runner.submit.scratch import Scratch

# As runnerValue in api/submit-plan.ts writes it.
_RUNNER_VALUE = re.compile(r"\0([^\0]+)\0")
# This is taken before the runner starts its own Spark, which changes the time zone among others.
_INHERITED = dict(os.environ)


class RunnerValues:
    def __init__(self, plan: SubmitPlan, scratch: Scratch, folder: Path, temporary: Path) -> None:
        self._commands = plan["commands"]
        self._values = {
            "SCRATCH": scratch.uri(),
            "SCRATCH_NAME": scratch.name,
            # A plain path also serves Python's own open().
            "OUTPUT": scratch.uri("output").removeprefix("file:"),
            "LOCAL_SCRATCH": str(local_path(scratch.uri()) or temporary),
            "FOLDER": str(folder),
            "TEMPORARY": str(temporary),
            "NOTE": str(temporary / "stagewatch-refused"),
            "PYTHON": sys.executable,
            "SPARK_HOME": os.environ.get("SPARK_HOME") or str(Path(pyspark.__file__).parent),
        }
        for name in ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"):
            self._values[name] = f"{_INHERITED[name]} " if _INHERITED.get(name) else ""
        lines = "\n".join(self.words(plan["guardArguments"]))
        self._values["GUARD_ARGUMENTS"] = base64.urlsafe_b64encode(lines.encode()).decode()

    def fill(self, text: str) -> str:
        return _RUNNER_VALUE.sub(lambda found: self._value_of(found[1]), text)

    def words(self, words: Iterable[str]) -> list[str]:
        return [self.fill(word) for word in words]

    def environment(self) -> dict[str, str]:
        unset, own = self._commands["unset"], self._commands["env"]
        kept = {name: value for name, value in _INHERITED.items() if name not in unset}
        return kept | {name: self.fill(value) for name, value in own.items()}

    def _value_of(self, name: str) -> str:
        """Any other is a variable of the stack's settings, such as $(POD_IP)."""
        return self._values[name] if name in self._values else expand_variables(name)
