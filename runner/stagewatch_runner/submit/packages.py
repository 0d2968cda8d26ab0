"""Fetches a job's Maven packages off the clock, or its trial would be timed with the downloads."""

from __future__ import annotations

import re
from collections.abc import Sequence

from stagewatch_runner.errors import StageError
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.process import Command, execute

_FLAGS = ("--packages", "--repositories", "--exclude-packages")
_SETTING = re.compile(r"(--conf|-c) spark\.jars\.")
_ASKS = re.compile(r"--packages |(--conf|-c) spark\.jars\.packages=")
_IDLE = ("--master", "local", "--deploy-mode", "client", "--class", "dev.stagewatch.guard.Agent")

_fetched: set[tuple[str, ...]] = set()


def fetch_packages(job: Command, options: Sequence[str], guard: str, limit: float) -> None:
    """By submitting an application that does nothing, with the job's own spark-submit."""
    pairs = [pair for pair in zip(options, options[1:]) if _is_about_packages(*pair)]
    program = re.sub(r"sql$", "submit", job.words[0])
    words = (program, *(word for pair in pairs for word in pair), *_IDLE, guard)
    if words in _fetched or not any(_ASKS.match(" ".join(pair)) for pair in pairs):
        return
    if execute(job._replace(words=words, rows=None), limit).exit_code != 0:
        raise StageError("JobFailed", f"Cannot fetch the job's packages: {cause_in(job.log)}")
    _fetched.add(words)


def _is_about_packages(flag: str, value: str) -> bool:
    return flag in _FLAGS or _SETTING.match(f"{flag} {value}") is not None
