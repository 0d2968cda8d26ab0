"""Finds how two answers differ."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import islice

from pyspark import SparkContext
from pyspark.sql import DataFrame

from stagewatch_runner.answers import answer, frames, lists, rdds
from stagewatch_runner.answers.answer import Answer, collected
from stagewatch_runner.answers.summary import Summary
from stagewatch_runner.answers.values import Row, close, with_sorted_arrays

_ROWS_SHOWN = 5
# A difference within one of these may well be rounding.
_LOOSER_TOLERANCES = (1e-12, 1e-9, 1e-6, 1e-3)


@dataclass(frozen=True)
class Difference:
    what: str
    # Some rows that only one side has.
    expected: list[Row] = field(default_factory=list)
    actual: list[Row] = field(default_factory=list)
    # Those that it lies in, where they are known.
    columns: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Comparison:
    """Rows are compared where they are: on the driver, in the JVMs, or in Python's workers."""

    expected: Answer
    actual: Answer
    tolerance: float
    context: SparkContext

    def difference(self) -> Difference | None:
        return self.in_names() or self.in_rows() or self.in_order()

    def in_names(self) -> Difference | None:
        ours, theirs = self.expected, self.actual
        # Spark ignores the case of a name, but other readers of a job's files do not.
        spelled = _lower if ours.types is None else list
        if (before := spelled(ours.columns)) != (now := spelled(theirs.columns)):
            what = f"it has the columns {theirs.columns} instead of {ours.columns}"
            return Difference(what, columns=sorted({*before} ^ {*now}))
        retyped = {
            column: f"its column {column} is {got} instead of {wanted}"
            for column, wanted, got in zip(theirs.columns, ours.types or (), theirs.types or ())
            if wanted != got
        }
        if retyped:
            return Difference(", and ".join(retyped.values()), columns=list(retyped))
        for column, wanted, got in zip(theirs.columns, ours.fields, theirs.fields):
            if wanted and got and _lower(wanted) != _lower(got):
                what = f"its column {column} has the fields {got} instead of {wanted}"
                return Difference(what, columns=[column])
        return None

    def in_rows(self) -> Difference | None:
        """Compares the rows, whatever their order."""
        ours, theirs = self.expected.rows, self.actual.rows
        if isinstance(ours, list) and isinstance(theirs, list):
            return self._in_lists(ours, theirs)
        if isinstance(ours, DataFrame) and isinstance(theirs, DataFrame):
            return self._in_frames((ours, theirs))
        has_frame = isinstance(ours, DataFrame) or isinstance(theirs, DataFrame)
        if has_frame and self.expected.count != self.actual.count:
            # Examples are not worth sending all its rows through Python.
            return Difference(self._other_rows)
        return self._in_rdds()

    def in_order(self) -> Difference | None:
        """Compares the order of two answers that are known to have the same rows."""
        keys = self.expected.order_columns
        found = self.misplaced(keys)
        floats = self.inexact
        sure = next((at + 1 for at, key in enumerate(keys) if key in floats), len(keys))
        if found and sure < len(keys) and not self.expected.ordered and self._has_noise():
            # Noise can break a tie in a float either way, so the keys after it decide nothing.
            return self.misplaced(keys[:sure])
        return found

    def misplaced(self, keys: Sequence[int]) -> Difference | None:
        ours, theirs = self.expected.rows, self.actual.rows
        found: tuple[int, tuple[Row, Row]] | None = None
        if not keys:
            return None
        if isinstance(ours, list) and isinstance(theirs, list):
            found = lists.first_misplaced(ours, theirs, keys, self.tolerance)
        elif isinstance(ours, DataFrame) and isinstance(theirs, DataFrame):
            if at := frames.first_misplaced((ours, theirs), keys, self.inexact, self.tolerance):
                found = at[0], (collected(at[1][0])[0], collected(at[1][1])[0])
        elif len({each.sequence_hash for each in self._summaries(frozenset())}) > 1:
            sides = self.expected.distributed(self.context), self.actual.distributed(self.context)
            found = rdds.first_misplaced(*sides, keys, self.tolerance)
        if found is None:
            return None
        place, (wanted, got) = found
        what = f"it has the same rows in another order, from row {place + 1:,}"
        return Difference(what, [wanted], [got])

    @property
    def inexact(self) -> frozenset[int]:
        return self.expected.float_columns | self.actual.float_columns

    @property
    def _other_rows(self) -> str:
        wanted, got = self.expected.count, self.actual.count
        if wanted == got:
            return "its row differs" if got == 1 else f"some of its {got:,} rows differ"
        return f"it has {got:,} rows instead of {wanted:,}"

    def _summaries(self, floats: frozenset[int]) -> list[Summary]:
        return [self.expected.summary(floats), self.actual.summary(floats)]

    def _hash_alike(self, floats: frozenset[int]) -> bool:
        return len({each.bag_hash for each in self._summaries(floats)}) == 1

    def _has_noise(self) -> bool:
        return Comparison(self.expected, self.actual, 0, self.context).in_rows() is not None

    def _in_lists(self, ours: list[Row], theirs: list[Row]) -> Difference | None:
        if close(ours, theirs, self.tolerance):
            return None
        missing = _strays(ours, theirs, self.inexact, self.tolerance)
        extra = _strays(theirs, ours, self.inexact, self.tolerance)
        if not (missing or extra):
            return None
        if len(ours) != len(theirs):
            return Difference(self._other_rows, missing, extra)
        changed = lists.changed_columns(ours, theirs, self.inexact, self.tolerance)
        what = ". ".join(filter(None, (self._other_rows, self._hint(ours, theirs, changed))))
        return Difference(what, missing, extra, self._named(changed))

    def _hint(self, ours: list[Row], theirs: list[Row], changed: Collection[int]) -> str | None:
        """Says so if the rows differ only in a way that may be harmless."""
        for looser in _LOOSER_TOLERANCES if self.inexact else ():
            if looser > self.tolerance and not _strays(ours, theirs, self.inexact, looser):
                return f"They agree if verify.relativeTolerance is {looser:g}"
        # In a row, a struct looks like an array.
        structs = {at for at, names in enumerate(self.expected.fields) if names}
        arrays = set(changed) - structs
        if not any(type(row[at]) is list for at in arrays for row in ours):
            return None
        left, right = (
            [[with_sorted_arrays(v) if at in arrays else v for at, v in enumerate(r)] for r in side]
            for side in (ours, theirs)
        )
        if _strays(left, right, self.inexact, self.tolerance):
            return None
        return "Only the order in an array differs, which sort_array would settle"

    def _named(self, columns: Sequence[int]) -> list[str]:
        return [self.actual.columns[index] for index in columns]

    def _in_frames(self, sides: frames.Sides) -> Difference | None:
        rules, most = (self.inexact, self.tolerance), answer.MAX_LOCAL_ROWS
        rest = frames.unbalanced(sides, *rules)
        if rest is None:
            return None
        if self.expected.count == self.actual.count:
            rest = frames.unpaired(rest, *rules, most)
        if max(side.count() for side in rest) <= most:
            return self._in_lists(*map(collected, rest))
        missing, extra = map(collected, frames.one_sided_rows(rest, *rules, _ROWS_SHOWN))
        is_as_long = self.expected.count == self.actual.count
        changed = frames.changed_columns(rest, *rules) if is_as_long else []
        return Difference(self._other_rows, missing, extra, self._named(changed))

    def _in_rdds(self) -> Difference | None:
        """Hashes settle the common cases, so that rows are seldom sorted or joined."""
        inexact = self.inexact
        sides = self.expected.distributed(self.context), self.actual.distributed(self.context)
        if self.expected.count == self.actual.count and self._hash_alike(inexact):
            if self._hash_alike(frozenset()):
                return None
            rest = rdds.unpaired(*sides, inexact, self.tolerance, answer.MAX_LOCAL_ROWS)
            if rest is not None:
                return self._in_lists([pair[0] for pair in rest], [pair[1] for pair in rest])
        examples = rdds.one_sided_rows(*sides, inexact, self.tolerance, _ROWS_SHOWN)
        return Difference(self._other_rows, *examples)


def _strays(
    rows: list[Row], others: list[Row], inexact: Collection[int], tolerance: float
) -> list[Row]:
    return list(islice(lists.unmatched(rows, others, inexact, tolerance), _ROWS_SHOWN))


def _lower(names: Sequence[str]) -> list[str]:
    return [name.lower() for name in names]
