"""Dates and times as people and spreadsheets write them."""

from __future__ import annotations

from pyspark.sql import Column
from pyspark.sql import functions as F

from stagewatch_runner.preprocess import notations
from stagewatch_runner.preprocess.casting import PLAIN_DATE
from stagewatch_runner.preprocess.expressions import SPACE, let, matches, rewrite

FIRST_SHORT_YEAR = 1950

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = (
    r"(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\.?"
)
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?,? )?"
_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_YEAR = r"([1-9]\d{3}|\d\d)"
_YEAR_LAST = rf"(\d\d?)([-/.])(\d\d?)\2{_YEAR}"
_DAY_AND_NAME = rf"{_WEEKDAY}{_DAY}(?:[-/ ]|\. ?)?{_MONTH}(?:[-/ ]|, )?{_YEAR}"
_NAME_AND_DAY = rf"{_WEEKDAY}{_MONTH}[-/ ]{_DAY}(?:[-/ ]|, ?){_YEAR}"
_SHORT_YEAR_FORMS = (_YEAR_LAST, _DAY_AND_NAME, _NAME_AND_DAY)
# Each gives year|month|day.
_FORMS = {
    r"([1-9]\d{3})([-/.])(\d\d?)\2(\d\d?)": "$1|$3|$4",
    r"([12]\d{3})(\d\d)(\d\d)": "$1|$2|$3",
    rf"([1-9]\d{{3}})[-/ ]{_MONTH}[-/ ](\d\d?)": "$1|$2|$3",
    _DAY_AND_NAME: "$3|$2|$1",
    _NAME_AND_DAY: "$3|$1|$2",
}
_TIME = (
    r"(?:t|,? )([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\.?)?"
    r"(?: ?(z|utc|gmt)| ?(?:utc|gmt)?([+-][01]\d(?::?[0-5]\d)?))?"
)
_ANY_MONTH = "0?[1-9]|1[0-2]"
# The days past the 12th, with the months and years that have them.
_LATE_DAYS = (
    ("1[3-9]|2[0-8]", _ANY_MONTH, r"\D"),
    ("29|30", "0?[13-9]|1[0-2]", r"\D"),
    ("31", "0?[13578]|1[02]", r"\D"),
    ("29", "0?2", r"\D(?!1900|2100)(?:\d\d)?(?:[02468][048]|[13579][26])(?!\d)"),
)
_SERIAL = r"(?!99999)[1-9]\d{4}(?:[.,]\d+)?"
# Day 0 of the 1900 system, for days after the 29 February 1900 that it wrongly counts.
_SERIAL_EPOCH = "1899-12-30"
_SECONDS_A_DAY = 86_400


def plain_date(text: Column, day_first: Column) -> Column:
    """The text as ISO 8601, or null. The cast finds the days and hours that do not exist."""
    return (
        F.when(matches(text, PLAIN_DATE), text)
        .when(matches(text, _SERIAL), _from_serial(text))
        .otherwise(let(_pieces(text), lambda pieces: _from_pieces(pieces, day_first)))
    )


def date_notation(text: Column) -> Column:
    """What a valid date says of the order of day and month, if anything."""
    day_first = "|".join(rf"(?:{day})[-/.](?:{month}){year}" for day, month, year in _LATE_DAYS)
    month_first = "|".join(rf"(?:{month})[-/.](?:{day}){year}" for day, month, year in _LATE_DAYS)
    either = rf"0?([1-9]|1[0-2])[-/.](?!0?\1\D)(?:{_ANY_MONTH})\D"
    return (
        F.when(~_is_written(text, _YEAR_LAST), None)
        .when(text.rlike(rf"\A(?:{day_first})"), notations.DAY_FIRST)
        .when(text.rlike(rf"\A(?:{month_first})"), notations.MONTH_FIRST)
        .when(text.rlike(rf"\A{either}"), notations.EITHER)
    )


def date_assumption(text: Column) -> Column:
    has_short_year = ~text.rlike(r"\A[^:]*\d{4}") & _is_written(text, "|".join(_SHORT_YEAR_FORMS))
    return F.when(matches(text, _SERIAL), notations.SERIAL).when(
        has_short_year, notations.SHORT_YEAR
    )


def _is_written(text: Column, day: str) -> Column:
    return matches(_tidy(text), rf"(?:{day})(?:{_TIME})?")


def _tidy(text: Column) -> Column:
    return F.regexp_replace(F.lower(text), f"{SPACE}+", " ")


def _pieces(text: Column) -> Column:
    """The day's text, and then each group of `_TIME`, empty if it is absent."""
    joined = rewrite(_tidy(text), rf"(?s)(.*?)(?:{_TIME})?", "$1|$2|$3|$4|$5|$6|$7|$8")
    return F.when(~text.contains("|"), F.split(joined, r"\|"))


def _from_pieces(pieces: Column, day_first: Column) -> Column:
    day = pieces[0]
    fields = F.when(
        matches(day, _YEAR_LAST),
        F.when(day_first, rewrite(day, _YEAR_LAST, "$4|$3|$1")).otherwise(
            rewrite(day, _YEAR_LAST, "$4|$1|$3")
        ),
    )
    for shape, order in _FORMS.items():
        fields = fields.when(matches(day, shape), rewrite(day, shape, order))
    return F.concat(let(F.split(fields, r"\|"), _iso_day), _iso_time(pieces))


def _iso_day(fields: Column) -> Column:
    year, month, day = (fields[index] for index in range(3))
    after_pivot = F.pmod(year.cast("int") - FIRST_SHORT_YEAR, F.lit(100)) + FIRST_SHORT_YEAR
    full_year = F.when(F.length(year) == 2, after_pivot.cast("string")).otherwise(year)
    named = F.find_in_set(F.substring(month, 1, 3), F.lit(",".join(_MONTHS)))
    number = F.when(named > 0, named.cast("string")).otherwise(month)
    return F.concat(full_year, F.lit("-"), _two_digits(number), F.lit("-"), _two_digits(day))


def _iso_time(pieces: Column) -> Column:
    hour, minute, second, fraction, half, utc, offset = (pieces[index] for index in range(1, 8))
    on_dial = hour.cast("int")
    of_day = F.when(half == "", on_dial).when(
        on_dial.between(1, 12), on_dial % 12 + F.when(half == "p", 12).otherwise(0)
    )
    clock = F.concat(
        *(F.lit("T"), _two_digits(of_day.cast("string")), F.lit(":"), minute),
        *(F.lit(":"), _two_digits(second), F.lit("."), fraction, F.lit("0")),
        F.when(utc == "", offset).otherwise("Z"),
    )
    return F.when(hour == "", "").otherwise(clock)


def _from_serial(text: Column) -> Column:
    def iso(seconds: Column) -> Column:
        day = F.date_add(F.lit(_SERIAL_EPOCH).cast("date"), (seconds / _SECONDS_A_DAY).cast("int"))
        hour = (seconds % _SECONDS_A_DAY / 3600).cast("int")
        minute = (seconds % 3600 / 60).cast("int")
        clock = (_two_digits(part.cast("string")) for part in (hour, minute, seconds % 60))
        return F.concat(day.cast("string"), F.lit("T"), F.concat_ws(":", *clock))

    days = F.translate(text, ",", ".").cast("double")
    return let(F.round(days * _SECONDS_A_DAY).cast("long"), iso)


def _two_digits(digits: Column) -> Column:
    return F.lpad(digits, 2, "0")
