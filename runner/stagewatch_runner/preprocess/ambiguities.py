"""Tells the user what could not be decided, and what was assumed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import ColumnPlan, RawDataset
from stagewatch_runner.preprocess import notations
from stagewatch_runner.preprocess.casting import DATE_TYPES
from stagewatch_runner.preprocess.dates import FIRST_SHORT_YEAR
from stagewatch_runner.preprocess.profile import DatasetProfile, FileLine
from stagewatch_runner.preprocess.verdicts import Basis, Verdict
from stagewatch_runner.report import clip

_SHOWN = 5
_TEXT_SHOWN = 80
_READINGS = {
    notations.POINT: "a decimal point",
    notations.COMMA: "a decimal comma",
    notations.DAY_FIRST: "the day first",
    notations.MONTH_FIRST: "the month first",
}
_BORROWED = (
    "ambiguous values were read as other values suggest. Set decimalMark or dateOrder to be sure."
)
_ASSUMPTIONS = {
    notations.SERIAL: "numbers were read as spreadsheet dates in the 1900 system, in which 45017 "
    "is 2023-04-01, to the second. If that is wrong, set formats or expr.",
    notations.SHORT_YEAR: f"two-digit years were taken to come last, and read as "
    f"{FIRST_SHORT_YEAR} to {FIRST_SHORT_YEAR + 99}. If that is wrong, set formats or expr.",
}


def refusal(
    unsettled: list[Verdict], dataset: RawDataset, text_at: Callable[[int, FileLine], str]
) -> StageError:
    """Explains the first unsettled column and names the others, so one edit settles them all."""
    columns = dataset["columns"]
    verdict = unsettled[0]
    column = columns[verdict.position]

    def quote(position: int, location: FileLine) -> str:
        other = "" if position == verdict.position else f" in column {columns[position]['name']}"
        return f"{clip(text_at(position, location), _TEXT_SHOWN)!r}{other} at {location}"

    is_date = column["type"] in DATE_TYPES
    sides = " but ".join(
        f"{quote(position, location)} suggests {_READINGS[reading]}"
        for reading, position, location in verdict.witnesses
    )
    if verdict.first_ambiguous and verdict.basis is not Basis.OWN_VALUES:
        either = "the day or the month first" if is_date else "a decimal mark or thousands"
        value = quote(verdict.position, verdict.first_ambiguous)
        cause = f"{value} may have {either}, and {sides or 'no other value shows which'}"
    else:
        cause = f"one file has two spellings: {sides}"
    setting = (
        "dateOrder to dayFirst or monthFirst, or its formats"
        if is_date
        else "decimalMark to point or comma"
    )
    lines = [
        f"Dataset {dataset['name']}, column {column['name']}: {cause}.",
        f"Set the column's {setting}. Values that contradict the setting are rejected.",
    ]
    if len({witness.location.file for witness in verdict.witnesses}) > 1:
        lines.append("The setting holds for all files; those that differ need their own dataset.")
    names = list(dict.fromkeys(columns[each.position]["name"] for each in unsettled))
    if names[1:]:
        lines.append(f"These columns need a setting too: {', '.join(names[1:])}.")
    return StageError("AmbiguousDate" if is_date else "AmbiguousNumber", "\n".join(lines))


def refuse_mixed_currencies(profile: DatasetProfile, dataset: RawDataset) -> None:
    """A number drops its currency, so a sum of such a column would mean nothing."""
    for position, found in profile.columns.items():
        column = dataset["columns"][position]
        if column["type"] not in DATE_TYPES and len(found.notes) > 1:
            signs = [f"{sign} at {location}" for sign, location in found.notes.items()]
            raise StageError(
                "MixedCurrencies",
                f"Dataset {dataset['name']}, column {column['name']}: it has several currencies: "
                f"{', '.join(signs[:_SHOWN])}.\nSet the column's type to string, or give it an "
                "expr that converts the amounts, or drops signs that mean the same.",
            )


def warnings(verdicts: list[Verdict], profile: DatasetProfile, dataset: RawDataset) -> list[str]:
    """One for each kind of assumption, however many columns and files share it."""
    columns = dataset["columns"]
    cases: dict[str, list[str]] = defaultdict(list)
    for kind, position, detail in (
        *_borrowings(verdicts, profile, columns),
        *_notes(profile, columns),
    ):
        cases[kind].append(f"- {columns[position]['name']}: {detail}")
    return [
        clip("\n".join([f"Dataset {dataset['name']}: {kind}", *_first_few(lines)]))
        for kind, lines in cases.items()
    ]


def _borrowings(
    verdicts: list[Verdict], profile: DatasetProfile, columns: list[ColumnPlan]
) -> Iterator[tuple[str, int, str]]:
    for verdict in verdicts:
        reading, position, location = verdict.witnesses[0]
        read = f"{verdict.first_ambiguous} was read with {_READINGS[reading]}"
        if verdict.basis in (Basis.OTHER_COLUMNS, Basis.OTHER_FILES):
            source = f"{columns[position]['name']} at {location}"
            yield _BORROWED, verdict.position, f"{read}, like {source}"
        elif verdict.basis is Basis.HINT and profile.delimiters[verdict.file] == ";":
            yield _BORROWED, verdict.position, f"{read}, on a hint at {location}"


def _notes(profile: DatasetProfile, columns: list[ColumnPlan]) -> Iterator[tuple[str, int, str]]:
    for position, found in profile.columns.items():
        if columns[position]["type"] in DATE_TYPES:
            for note, location in found.notes.items():
                yield _ASSUMPTIONS[note], position, f"first at {location}"


def _first_few(lines: list[str]) -> list[str]:
    hidden = len(lines) - _SHOWN
    return [*lines[:_SHOWN], f"- and {hidden:,} more"] if hidden > 0 else lines
