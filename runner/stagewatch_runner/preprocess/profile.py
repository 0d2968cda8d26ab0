"""Reads the rows to learn how each file writes its numbers and dates."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.plan import ColumnPlan
from stagewatch_runner.preprocess.casting import (
    DATE_TYPES,
    NUMERIC_TYPES,
    PLAIN_DATE,
    PLAIN_NUMBER,
    WHOLE_TYPES,
)
from stagewatch_runner.preprocess.dates import date_assumption, date_notation
from stagewatch_runner.preprocess.expressions import matches
from stagewatch_runner.preprocess.numbers import (
    EVIDENT_NUMBER,
    currency_of,
    number_notation,
    without_currency,
)
from stagewatch_runner.preprocess.texts import text_name
from stagewatch_runner.spark.settings import settings


class FileLine(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass
class ColumnProfile:
    # By file, each notation's first line.
    notations: dict[str, dict[str, int]] = field(default_factory=lambda: defaultdict(dict))
    # The first place of each currency, or of each assumption about a date.
    notes: dict[str, FileLine] = field(default_factory=dict)
    all_plain: bool = True


@dataclass
class DatasetProfile:
    # By position, for the number and date columns.
    columns: dict[int, ColumnProfile]
    delimiters: dict[str, str | None]


def gather(texts: DataFrame, columns: list[ColumnPlan]) -> DatasetProfile:
    examined: dict[int, str] = {
        position: column["type"]
        for position, column in enumerate(columns)
        if column["type"] in (*NUMERIC_TYPES, *DATE_TYPES) and "formats" not in column
    }
    profile = DatasetProfile({position: ColumnProfile() for position in examined}, {})
    if not examined or _all_evident(texts, examined):
        return profile
    # Lines and not values, since a minimum of text would make Spark sort every cell.
    keys = ("_file", "_delimiter", "index", "is_plain", "notation", "note")
    firsts = _findings(texts, examined).groupBy(*keys).agg(F.min("_line")).collect()
    by_index = list(profile.columns.values())
    for file, delimiter, index, is_plain, notation, note, line in sorted(
        firsts, key=lambda first: (first[0], first[-1])
    ):
        profile.delimiters[file] = delimiter
        found = by_index[index]
        found.all_plain &= is_plain
        if notation:
            found.notations[file].setdefault(notation, line)
        if note:
            found.notes.setdefault(note, FileLine(file, line))
    return profile


def text_at(texts: DataFrame, position: int, location: FileLine) -> str:
    here = (F.col("_file") == location.file) & (F.col("_line") == location.line)
    return str(texts.where(here).select(text_name(position)).head(1)[0][0])


def _all_evident(texts: DataFrame, examined: dict[int, str]) -> bool:
    """Whether every cell can be read in only one way.

    This is several times cheaper than `_findings`, and stops at the first cell that cannot.
    """
    unevident = [
        ~matches(F.col(text_name(position)), PLAIN_DATE if kind in DATE_TYPES else EVIDENT_NUMBER)
        for position, kind in examined.items()
    ]
    with settings(texts.sparkSession, {"spark.sql.limit.initialNumPartitions": "1000"}):
        return texts.where(F.greatest(F.lit(False), *unevident)).isEmpty()


def _findings(texts: DataFrame, examined: dict[int, str]) -> DataFrame:
    """Makes a row of each cell that may show a notation, so a wide table needs no longer plan."""

    def among(types: tuple[str, ...]) -> list[int]:
        return [index for index, kind in enumerate(examined.values()) if kind in types]

    cells = F.array(*(text_name(position) for position in examined))
    text, index, is_plain = F.col("text"), F.col("index"), F.col("is_plain")
    is_date = index.isin(among(DATE_TYPES))
    is_silent = F.when(is_date, matches(text, PLAIN_DATE)).otherwise(matches(text, r"[+-]?\d+"))
    is_whole, bare = index.isin(among(WHOLE_TYPES)), F.col("bare")
    notation = number_notation(text, bare, is_plain, is_whole, F.col("_delimiter"))
    return (
        texts.where(F.col("_fault").isNull())
        .select("_file", "_line", "_delimiter", F.posexplode(cells).alias("index", "text"))
        .where(~is_silent)
        .withColumn("is_plain", ~is_date & matches(text, PLAIN_NUMBER))
        .withColumn("bare", F.when(is_plain | is_date, text).otherwise(without_currency(text)))
        .select(
            "*",
            F.when(is_date, date_notation(text)).otherwise(notation).alias("notation"),
            F.when(is_date, date_assumption(text)).otherwise(currency_of(text, bare)).alias("note"),
        )
    )
