"""Compares the states that two trials leave, without reading the real files that both leave alone.

A state is the real files, less those that the trial hid, plus those that it wrote. Where two trials
hide the same files, what they wrote decides. Elsewhere each side's answer also gets the real files
that only the other side hid.
"""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, replace

from py4j.protocol import Py4JJavaError

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.mismatch import Mismatch
from stagewatch_runner.errors import StageError
from stagewatch_runner.report import clip
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.names import is_within
from stagewatch_runner.submit.trial_outputs import OutputFinder, TrialOutputs
from stagewatch_runner.submit.written import Table, tables_among, versioned_among

# Reads the parts of one table as an answer. If told to, it takes only their columns.
ReadAnswer = Callable[[Sequence[Table], bool], Answer]

_INDEX_FILE = "outputs.json"


def keep_outputs(outputs: TrialOutputs, folder: str, storage: Storage, files: Files) -> None:
    """Moves a reference's files out of its trial's view, beside its answer."""
    tables = []
    for number, table in enumerate(outputs.tables):
        root = storage.uri(f"{folder}/outputs/{number}/{table.root.rpartition('/')[2]}")
        for file in table.files if table.format else ():
            files.move(table.root + file, root + file)
        tables.append(replace(table, root=root))
    index = asdict(replace(outputs, tables=tables))
    storage.write_text(f"{folder}/{_INDEX_FILE}", json.dumps(index))


def kept_outputs(folder: str, storage: Storage) -> TrialOutputs | None:
    if not storage.exists(f"{folder}/{_INDEX_FILE}"):
        return None
    index = json.loads(storage.read_text(f"{folder}/{_INDEX_FILE}"))
    tables, versioned = ([Table(**each) for each in index[key]] for key in ("tables", "versioned"))
    return TrialOutputs(index["cell"], tables, versioned, index["hidden"])


class StateAligner:
    def __init__(
        self, reference: TrialOutputs, own: TrialOutputs, finder: OutputFinder, read: ReadAnswer
    ) -> None:
        self._sides = reference, own
        self._finder = finder
        self._read = read
        # For what one side deleted, and what cannot be read to say more.
        self.mismatches: list[Mismatch] = []

    def align(
        self, expected: Sequence[Answer], actual: Sequence[Answer]
    ) -> tuple[list[Answer], list[Answer]]:
        reference, own = self._sides
        left = self._left_by(reference, own), self._left_by(own, reference)
        answers = [{answer.name: answer for answer in side} for side in (expected, actual)]
        for name in sorted({*left[0], *left[1]}):
            parts = [
                [*(table for table in side.tables if table.name == name), *its.get(name, [])]
                for side, its in zip(self._sides, left)
            ]
            pair = self._read_both(parts)
            for side, answer in zip(answers, pair or (None, None)):
                side.pop(name, None)
                side.update({name: answer} if answer else {})
            if not pair:
                self._note(name, deleter=own if name in left[0] else reference)
        ours, theirs = ([side[name] for name in sorted(side)] for side in answers)
        return ours, theirs

    def _left_by(self, keeper: TrialOutputs, deleter: TrialOutputs) -> dict[str, list[Table]]:
        """The real tables and files that one side hides and the other does not, by name."""
        # A versioned table is read whole, whichever of its files are left.
        settled = [*keeper.hidden, *(t.name for side in self._sides for t in side.versioned)]
        tables: defaultdict[str, list[Table]] = defaultdict(list)
        real: dict[str, str] = {}
        for name, root in deleter.hidden.items():
            if _is_in_any(name, settled):
                continue
            try:
                uris = self._finder.files.under(root)
            except Py4JJavaError:
                self._note(name, deleter)
                continue
            real |= {name + uri.removeprefix(root): uri for uri in uris}
        real = {
            name: uri
            for name, uri in real.items()
            if self._finder.is_output(name, uri) and not _is_in_any(name, settled)
        }
        for name in (logged := versioned_among(list(real))):
            self._note(name, deleter)
        plain = {name: uri for name, uri in real.items() if not _is_in_any(name, logged)}
        for table in tables_among(plain, self._finder.files):
            tables[table.name].append(table)
        return tables

    def _read_both(self, sides: Sequence[Sequence[Table]]) -> list[Answer] | None:
        every = [table for side in sides for table in side]
        if not all(table.format for table in every):
            return None
        # Nothing says how a real CSV table was written, so it is read as the trials wrote theirs.
        options = next((t.csv_options for t in every if t.csv_options is not None), None)
        alike = [
            [t if t.csv_options is not None else replace(t, csv_options=options) for t in side]
            for side in sides
        ]
        try:
            return [self._read(side or alike[0] or alike[1], not side) for side in alike]
        except StageError:
            return None

    def _note(self, name: str, deleter: TrialOutputs) -> None:
        reference, own = self._sides
        keeper = own if deleter is reference else reference
        message = f"{deleter.cell} deletes or replaces files of {name} that {keeper.cell} leaves."
        self.mismatches.append(
            {
                "result": name,
                "cell": own.cell,
                "referenceCell": reference.cell,
                "message": clip(message),
            }
        )


def _is_in_any(name: str, folders: Iterable[str]) -> bool:
    return any(is_within(name, folder) for folder in folders)
