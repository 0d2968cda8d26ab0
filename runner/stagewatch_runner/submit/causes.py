"""Finds in a failed job's log the line that says why."""

from __future__ import annotations

import re
from pathlib import Path

from stagewatch_runner.report import clip

_TAIL_BYTES = 2**20
_CAUSE_LENGTH = 1000
# The most telling comes first. Of one kind, the last in the log counts.
_CAUSES = [
    re.compile(pattern, re.MULTILINE)
    for pattern in (
        r"^(.*No space left on device.*)",
        r"(unresolved dependency: [^\]\n]+)",
        r"(Failed to load (?:main )?class .*)",
        r"(java\.lang\.OutOfMemoryError.*)",
        # A task's error in Python is at the end of a traceback of its own.
        r"^: .*PythonException: Traceback .*\n(?:[ \t].*\n)+(\S.*)",
        # Py4J's own line says only that a call failed.
        r"^py4j\.protocol\.Py4JJavaError: .*\n: (.*)",
        r"^Traceback .*\n(?:[ \t].*\n)+(\S.*)",
        r"User class threw exception: (.*)",
        r'^Exception in thread "main" (.*)',
        r"^(\[[A-Z_.]+\] .*)",
        r"^(Error\b.*)",
    )
]
# Spark goes on logging as it stops.
_SPARKS_OWN = re.compile(r"\d\d/\d\d/\d\d [\d:]+ (INFO|WARN) |Picked up |\s|$")


def cause_in(log: Path) -> str:
    with log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - _TAIL_BYTES))
        text = file.read().decode(errors="replace")
    others = [line for line in text.splitlines() if not _SPARKS_OWN.match(line)]
    found = next(filter(None, (cause.findall(text) for cause in _CAUSES)), others)
    return clip(found[-1], _CAUSE_LENGTH) if found else "it gave no reason"
