"""Copies the rows of the Delta and Iceberg tables that a job has made or changed.

Their files are not their rows. Only the job's own Spark is sure to have the format, and only inside
the trial's view is such a table whole.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from stagewatch_runner.errors import StageError
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.process import Command, execute
from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.written import Table

_FOR_DELTA = {
    "spark.sql.extensions": "io.delta.sql.DeltaSparkSessionExtension",
    "spark.sql.catalog.spark_catalog": "org.apache.spark.sql.delta.catalog.DeltaCatalog",
}


class RowCopier(NamedTuple):
    scratch: Scratch
    # The plan's runScript, in the job's view and environment.
    command: Command
    # Also those that the job's own code has set.
    settings: Mapping[str, str]
    timeout_seconds: float

    def copy(self, tables: Sequence[Table], files: Files) -> list[Table]:
        """Gives each table that can be read as plain Parquet, in scratch."""
        readable = [table for table in tables if table.format]
        targets = [self.scratch.uri(f"rows/{number}") for number in range(len(readable))]
        if readable:
            self._run(readable, targets)
        return [
            Table(table.name, target, _parts_of(target, files), "parquet")
            for table, target in zip(readable, targets)
        ]

    def _run(self, tables: Sequence[Table], targets: Sequence[str]) -> None:
        conf = {key: is_ for key, is_ in self.settings.items() if key.startswith("spark.hadoop.")}
        conf |= _FOR_DELTA if any(table.format == "delta" for table in tables) else {}
        words = [
            *self.command.words,
            *(f"--conf={key}={value}" for key, value in conf.items()),
            str(Path(__file__).with_name("copy_rows.py")),
            *(word for t, to in zip(tables, targets) for word in (str(t.format), t.root, to)),
        ]
        if execute(self.command._replace(words=words), self.timeout_seconds).exit_code != 0:
            names = ", ".join(table.name for table in tables)
            cause = cause_in(self.command.log)
            raise StageError(
                "UnreadableOutput",
                f"Cannot read {names} with the job's own Spark and jars: {cause}\n"
                "To leave it out of the check, set `ignore` on it in the query's writes, or pass "
                "--ignore-output",
            )


def _parts_of(folder: str, files: Files) -> list[str]:
    return [uri.removeprefix(folder) for uri in files.under(folder) if uri.endswith(".parquet")]
