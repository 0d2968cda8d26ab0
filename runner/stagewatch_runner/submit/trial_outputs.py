"""Sorts out which of a trial's changes are its outputs, and finds the tables among them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.submit.echoes import drop_echoes
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.files import Files, local_path
from stagewatch_runner.submit.names import OutputNames, is_within
from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.view import Changes
from stagewatch_runner.submit.working_files import WorkingFiles, cache_folders
from stagewatch_runner.submit.write_sorts import Sort, sorts_among
from stagewatch_runner.submit.written import Table, tables_among, versioned_among

# The job writes to these folders of scratch directly. Each has the name that its user knows.
_IN_SCRATCH = {"output": "{output}", "warehouse": "", "printed": "stdout", "jdbc": "jdbc"}

_Fact = TypeVar("_Fact")


@dataclass(frozen=True)
class TrialOutputs:
    """All that tells the state which a trial leaves from the real one."""

    cell: str
    # Plain tables and single files, with only the files that the trial wrote.
    tables: list[Table]
    # Delta, Iceberg and Hudi tables, each with the URI that the job sees as its root.
    versioned: list[Table]
    # The real files and folders that it deleted or replaced: where each really is, by its name.
    hidden: dict[str, str]


class OutputFinder:
    def __init__(
        self, plan: SubmitPlan, folder: Path, changes: Changes, events: EventLog, files: Files
    ) -> None:
        self.files = files
        self._cell = plan["cell"]["id"]
        self._changes = changes
        self._csv_options = events.csv_options
        self._sorts = sorts_among(events.plans().operators)
        self._names = OutputNames(plan, folder)
        self._working = WorkingFiles(changes.written, files, events.settings, folder)
        work_folder = local_path(f"{plan['storage']['fileSystem']}/stagewatch")
        caches = [*cache_folders(), *([str(work_folder.resolve())] if work_folder else [])]
        self._caches = [each for each in caches if not is_within(self._names.folder, each)]

    def find(self, scratch: Scratch) -> TrialOutputs:
        drop_echoes(scratch, self.files)
        written = self._changes.written
        named = {self._names.name_of(uri): uri for uri in written}
        kept = {name: written[uri] for name, uri in named.items() if self.is_output(name, uri)}
        for root, root_name in _IN_SCRATCH.items():
            for uri in self.files.under(scratch.uri(root)):
                name = (root_name + uri.removeprefix(scratch.uri(root))).lstrip("/")
                named[name] = uri
                if f"/{name}" not in self._working and not self._names.is_ignored(name):
                    kept[name] = uri
        versioned = self._versioned(named)
        plain = {
            name: stored
            for name, stored in kept.items()
            if not any(is_within(name, table.name) for table in versioned)
        }
        hidden = {self._names.name_of(seen): real for seen, real in self._changes.hidden.items()}
        return TrialOutputs(
            self._cell,
            [self._as_written(table, named) for table in tables_among(plain, self.files)],
            [table for table in versioned if not self._names.is_ignored(table.name, table.root)],
            {name: uri for name, uri in hidden.items() if not self._names.is_ignored(name, uri)},
        )

    def may_be_real(self, name: str) -> bool:
        """Whether an output of this name may have been there before the trial."""
        return "://" in name or Path(self._names.folder, name).exists()

    def is_output(self, name: str, uri: str) -> bool:
        if uri in self._working or self._names.is_ignored(name, uri):
            return False
        is_cached = any(is_within(str(Path(self._names.folder, name)), c) for c in self._caches)
        # A log has the time in each line. So logs and caches count only where they are declared.
        return self._names.is_declared(uri) or not (name.endswith(".log") or is_cached)

    def _versioned(self, named: Mapping[str, str]) -> list[Table]:
        tables = []
        for folder, kind in versioned_among([f"/{name}" for name in named]).items():
            name = next(each for each in named if is_within(f"/{each}", folder))
            root = named[name].removesuffix(f"/{name}"[len(folder) :])
            tables.append(Table(folder[1:] or ".", root, [], None if kind == "hudi" else kind))
        return tables

    def _as_written(self, table: Table, named: Mapping[str, str]) -> Table:
        """The event log tells of each write by the path that the job gave."""
        first = table.files[0]
        seen = named[(table.name + first).removeprefix("./") if first else table.name]

        def nearest(by_path: Mapping[str, _Fact]) -> _Fact | None:
            paths = [
                path
                for path in by_path
                if is_within(seen, path) or is_within(table.name, self._names.name_of(path))
            ]
            return by_path[max(paths, key=len)] if paths else None

        keys, is_whole = nearest(self._sorts) or Sort([], False)
        options = nearest(self._csv_options) if table.format == "csv" else None
        return replace(table, csv_options=options, sort=keys, is_sorted_whole=is_whole)
