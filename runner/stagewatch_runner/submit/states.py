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
from typing import Any

from py4j.protocol import Py4JJavaError

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.mismatch import Mismatch, mismatch
from stagewatch_runner.errors import StageError
from stagewatch_runner.report import clip
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.submit.files import Files
from stagewatch_runner.submit.names import is_within
from stagewatch_runner.submit.trial_outputs import OutputFinder, TrialOutputs
from stagewatch_runner.submit.written import SortKey, Table, tables_among, versioned_among

# Reads the parts of a table on both sides as answers. A side without any has no rows.
ReadAnswers = Callable[[Sequence[Table], Sequence[Table]], list[Answer]]

_INDEX_FILE = "outputs.json"
_NOT_COUNTED = "Rows of real files that both leave as they are do not count."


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
    tables, versioned = (list(map(_table_of, index[key])) for key in ("tables", "versioned"))
    return TrialOutputs(index["cell"], tables, versioned, index["hidden"])


def _table_of(saved: Any) -> Table:
    table = Table(**saved)
    return replace(table, sort=[SortKey(*key) for key in table.sort])


class StateAligner:
    def __init__(
        self, reference: TrialOutputs, own: TrialOutputs, finder: OutputFinder, read: ReadAnswers
    ) -> None:
        self._sides = reference, own
        self._finder = finder
        self._read = read
        # For what one side deleted, and what cannot be read to say more.
        self._mismatches: list[Mismatch] = []

    def align(
        self, expected: Sequence[Answer], actual: Sequence[Answer]
    ) -> tuple[list[Answer], list[Answer]]:
        reference, own = self._sides
        left = self._left_by(reference, own), self._left_by(own, reference)
        answers = [{answer.name: answer for answer in side} for side in (expected, actual)]
        # Another format or partitioning gives other types, or the columns in another order.
        unlike = {
            name
            for name in answers[0].keys() & answers[1].keys()
            if _shape_of(answers[0][name]) != _shape_of(answers[1][name])
        }
        for name in sorted({*left[0], *left[1], *unlike}):
            parts = [
                [*(table for table in side.tables if table.name == name), *its.get(name, [])]
                for side, its in zip(self._sides, left)
            ]
            is_left = name in left[0] or name in left[1]
            pair = self._read_both(parts) if is_left else self._read(parts[0], parts[1])
            for side, answer in zip(answers, pair or (None, None)):
                side.pop(name, None)
                side.update({name: answer} if answer else {})
            if not pair:
                self._note(name, deleter=own if name in left[0] else reference)
        ours, theirs = ([side[name] for name in sorted(side)] for side in answers)
        return ours, theirs

    def complete(self, in_rows: Sequence[Mismatch]) -> list[Mismatch]:
        """Adds its own mismatches, and says where rows are not those of the whole table."""
        whole = [name for side in self._sides for name in side.hidden]
        whole += [table.name for side in self._sides for table in side.versioned]
        for each in in_rows:
            if self._finder.may_be_real(each["result"]) and not _is_in_any(each["result"], whole):
                first, *rest = each["message"].split("\n")
                each["message"] = clip("\n".join([first, _NOT_COUNTED, *rest]))
        return [*in_rows, *self._mismatches]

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
        formats = {table.format for table in every}
        if None in formats or ("bytes" in formats and not all(sides)):
            return None
        # Nothing says how a real CSV table was written, so it is read as the trials wrote theirs.
        options = next((t.csv_options for t in every if t.csv_options is not None), None)
        alike = [
            [t if t.csv_options is not None else replace(t, csv_options=options) for t in side]
            for side in sides
        ]
        try:
            return self._read(alike[0], alike[1])
        except StageError:
            return None

    def _note(self, name: str, deleter: TrialOutputs) -> None:
        reference, own = self._sides
        keeper = own if deleter is reference else reference
        message = f"{deleter.cell} deletes or replaces files of {name} that {keeper.cell} leaves."
        self._mismatches.append(mismatch(name, own.cell, reference.cell, message))


def _shape_of(answer: Answer) -> list[tuple[str, str]]:
    return list(zip(answer.columns, answer.types or ()))


def _is_in_any(name: str, folders: Iterable[str]) -> bool:
    return any(is_within(name, folder) for folder in folders)
