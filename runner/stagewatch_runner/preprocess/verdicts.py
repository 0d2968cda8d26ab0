"""Decides from the profile how each column of each file is read."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from stagewatch_runner.plan import ColumnPlan
from stagewatch_runner.preprocess import notations
from stagewatch_runner.preprocess.casting import DATE_TYPES
from stagewatch_runner.preprocess.profile import DatasetProfile, FileLine


class Basis(Enum):
    OWN_VALUES = auto()
    HINT = auto()
    OTHER_COLUMNS = auto()
    OTHER_FILES = auto()


class Witness(NamedTuple):
    """A value that is evidence for one way to read dates or numbers."""

    reading: str
    position: int
    location: FileLine


@dataclass(frozen=True)
class Verdict:
    """How to read one column of one file.

    One witness settles that. With none there is no evidence, and two contradict each other.
    """

    position: int
    file: str
    first_ambiguous: FileLine | None
    basis: Basis
    witnesses: list[Witness]

    @property
    def reading(self) -> str | None:
        return self.witnesses[0].reading if len(self.witnesses) == 1 else None


def declared_reading(column: ColumnPlan) -> str | None:
    return column.get("decimalMark") or column.get("dateOrder")


def decide(profile: DatasetProfile, columns: list[ColumnPlan]) -> Iterator[Verdict]:
    """Judges each file's columns that have evidence or need it, and declare no reading."""
    judge = _Judge(profile, columns)
    for position, file in judge.cases:
        if verdict := judge.verdict(position, file):
            yield verdict


class _Judge:
    def __init__(self, profile: DatasetProfile, columns: list[ColumnPlan]) -> None:
        self._profile = profile
        self._columns = columns
        self.cases = [
            (position, file)
            for position, found in profile.columns.items()
            if not declared_reading(columns[position])
            for file in found.notations
        ]
        # The first witness of each reading, within each scope that can lend one.
        self._first: dict[tuple[object, ...], dict[str, Witness]] = defaultdict(dict)
        for position, file in self.cases:
            for witness in self._witnesses(position, file, notations.PROOFS):
                for scope in self._scopes(position, file):
                    self._first[scope].setdefault(witness.reading, witness)

    def verdict(self, position: int, file: str) -> Verdict | None:
        lines = self._profile.columns[position].notations[file]
        ambiguous = [
            FileLine(file, lines[notation]) for notation in notations.AMBIGUOUS if notation in lines
        ]
        first = min(ambiguous, default=None)
        if own := self._witnesses(position, file, notations.PROOFS):
            return Verdict(position, file, first, Basis.OWN_VALUES, own)
        if first is None:
            return None
        basis, witnesses = self._borrowed(position, file)
        one_each = {witness.reading: witness for witness in witnesses}
        return Verdict(position, file, first, basis, list(one_each.values()))

    def _borrowed(self, position: int, file: str) -> tuple[Basis, list[Witness]]:
        in_file, in_like_files, in_all_files = (
            list(self._first[scope].values()) for scope in self._scopes(position, file)
        )
        if hints := self._witnesses(position, file, notations.HINTS):
            return Basis.HINT, [*hints, *(in_file or in_like_files)]
        return (Basis.OTHER_COLUMNS, in_file) if in_file else (Basis.OTHER_FILES, in_all_files)

    def _scopes(self, position: int, file: str) -> list[tuple[object, ...]]:
        column = self._columns[position]
        family = "dates" if column["type"] in DATE_TYPES else "numbers"
        # An expr may have respelled its column, which then says nothing about the file.
        kin = position if "expr" in column else family
        delimiter = self._profile.delimiters[file]
        return [("file", file, kin), ("delimiter", position, delimiter), ("column", position)]

    def _witnesses(self, position: int, file: str, readings: Mapping[str, str]) -> list[Witness]:
        return [
            Witness(readings[notation], position, FileLine(file, line))
            for notation, line in self._profile.columns[position].notations[file].items()
            if notation in readings
        ]
