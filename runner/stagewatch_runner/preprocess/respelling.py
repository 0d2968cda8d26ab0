"""Rewrites numbers and dates into the plain shapes, in the columns that need it."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from stagewatch_runner.plan import RawDataset
from stagewatch_runner.preprocess import ambiguities, notations
from stagewatch_runner.preprocess.casting import DATE_TYPES, NUMERIC_TYPES
from stagewatch_runner.preprocess.dates import plain_date
from stagewatch_runner.preprocess.numbers import plain_number
from stagewatch_runner.preprocess.profile import gather, text_at
from stagewatch_runner.preprocess.texts import text_name
from stagewatch_runner.preprocess.verdicts import Verdict, decide, declared_reading

# A column that is "swapped" has one of these readings.
_SWAPPED = (notations.COMMA, notations.DAY_FIRST)
_FAMILIES = {"_numbers": (NUMERIC_TYPES, plain_number), "_dates": (DATE_TYPES, plain_date)}


@dataclass(frozen=True)
class Respelled:
    rows: DataFrame
    # By position, SQL for the plain text of each column that was rewritten.
    plain: dict[int, str]
    warnings: list[str]


def respell(texts: DataFrame, dataset: RawDataset) -> Respelled:
    columns = dataset["columns"]
    profile = gather(texts, columns)
    ambiguities.refuse_mixed_currencies(profile, dataset)
    verdicts = list(decide(profile, columns))
    if unsettled := [verdict for verdict in verdicts if verdict.reading is None]:
        raise ambiguities.refusal(unsettled, dataset, partial(text_at, texts))

    swapped = [verdict for verdict in verdicts if verdict.reading in _SWAPPED]
    declared = {place for place, each in enumerate(columns) if declared_reading(each) in _SWAPPED}
    unusual = {position for position, found in profile.columns.items() if not found.all_plain}
    rewritten = sorted(declared | unusual | {verdict.position for verdict in swapped})

    rows = _with_flags(texts, swapped, declared, len(columns)) if rewritten else texts
    plain: dict[int, str] = {}
    for name, (types, rule) in _FAMILIES.items():
        if positions := [each for each in rewritten if columns[each]["type"] in types]:
            rows = rows.withColumn(name, _rewrite_all(positions, rule))
            plain |= {position: f"{name}[{index}]" for index, position in enumerate(positions)}
    return Respelled(rows, plain, ambiguities.warnings(verdicts, profile, dataset))


def _with_flags(
    texts: DataFrame, swapped: list[Verdict], declared: set[int], width: int
) -> DataFrame:
    """Adds `_flags`, which has a 1 for each column that is swapped in the row's file."""

    def flags(positions: set[int]) -> str:
        return "".join("1" if position in positions else "0" for position in range(width))

    by_file: dict[str, set[int]] = defaultdict(lambda: set(declared))
    for verdict in swapped:
        by_file[verdict.file].add(verdict.position)
    default = F.lit(flags(declared))
    if not by_file:
        return texts.withColumn("_flags", default)
    # One literal, where createDataFrame would start Python workers.
    literal = F.lit(json.dumps({file: flags(positions) for file, positions in by_file.items()}))
    entries = F.explode(F.from_json(literal, "map<string, string>")).alias("_file", "_flags")
    table = F.broadcast(texts.sparkSession.range(0, 1, 1, 1).select(entries))
    return texts.join(table, "_file", "left").withColumn("_flags", F.coalesce("_flags", default))


def _rewrite_all(positions: list[int], rule: Callable[[Column, Column], Column]) -> Column:
    """An array, so that the plan holds the long rule once however wide the table is."""
    cells = ", ".join(
        f"named_struct('text', {text_name(each)}, 'swapped', substr(_flags, {each + 1}, 1) = '1')"
        for each in positions
    )
    return F.transform(F.expr(f"array({cells})"), lambda cell: rule(cell["text"], cell["swapped"]))
