"""The Delta and Iceberg tables that a job has made or changed. Their files are not their rows.

Only the job's own Spark is sure to have the format, and only its guard sees a clone whole.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from stagewatch_runner.errors import StageError
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.process import Command, execute
from stagewatch_runner.submit.scratch import Scratch

_SIGN = re.compile(
    r"/(?:(?P<delta>_delta_log/)|(?P<hudi>\.hoodie/)|(?P<iceberg>metadata/[^/]+\.metadata\.json$))"
)
_FOR_DELTA = {
    "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
}


class Copy(NamedTuple):
    format: str
    # As the job knows it.
    source: str
    # In scratch.
    target: str


def versioned_in(scratch: Scratch, root: str) -> dict[str, str]:
    """Each one's format, by its folder in scratch. Clones.java leaves the marks."""
    gone = tuple(f"{path}/" for path in _marks(scratch, "deleted", root))
    cloned = _marks(scratch, "cloned", root).items()
    clones = {path: kind for path, kind in cloned if not f"{path}/".startswith(gone)}
    signs = filter(None, map(_SIGN.search, scratch.files(root)))
    # Delta can keep Iceberg's metadata beside its own, and then it has the last word.
    found = sorted(
        ((str(sign.lastgroup), sign.string[: sign.start()]) for sign in signs), reverse=True
    )
    return {path: kind for kind, path in found} | clones


def _marks(scratch: Scratch, mirror: str, root: str) -> dict[str, str]:
    files = (file.removeprefix(f"{mirror}/") for file in scratch.files(f"{mirror}/{root}"))
    return {path: name for path, _, name in (file.rpartition("/") for file in files)}


class RowCopier(NamedTuple):
    scratch: Scratch
    # The plan's runScript, in the job's folder and environment.
    command: Command
    # Also those that the job's own code has set.
    hadoop_settings: Mapping[str, str]
    timeout_seconds: float

    def copy(self, copies: list[Copy]) -> None:
        has_delta = any(each.format == "delta" for each in copies)
        conf = {**self.hadoop_settings, **(_FOR_DELTA if has_delta else {})}
        script = str(Path(__file__).with_name("copy_rows.py"))
        tables = [
            word for kind, source, to in copies for word in (kind, source, self.scratch.uri(to))
        ]
        settings = [f"--conf={key}={value}" for key, value in conf.items()]
        words = [*self.command.words, *settings, script, *tables]
        if execute(self.command._replace(words=words), self.timeout_seconds).exit_code != 0:
            names = ", ".join(each.source for each in copies)
            cause = cause_in(self.command.log)
            raise StageError(
                "UnreadableOutput",
                f"Cannot read {names} with the job's own Spark and jars: {cause}\n"
                "To leave it out of the check, set `ignore` on it in the query's writes, or pass "
                "--ignore-output",
            )
