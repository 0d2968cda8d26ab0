"""Reads a table by itself, or two so that only their contents can differ and not their layouts."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import DataType, StringType

from stagewatch_runner.answers.kinds import type_name
from stagewatch_runner.answers.values import NOISE
from stagewatch_runner.spark.formats import quoted
from stagewatch_runner.submit.reading.loading import Loaded, Origin, load
from stagewatch_runner.submit.reading.source import UNPARSED, Source, united
from stagewatch_runner.submit.reading.text_types import with_types
from stagewatch_runner.submit.written import Table

# The frames need these for as long as they are in use. Keys of JSON may differ only in case.
READ_SETTINGS = {"spark.sql.caseSensitive": "true", "spark.sql.variable.substitute": "false"}


class _Side(NamedTuple):
    loaded: Loaded
    # In the types that it has by itself.
    frame: DataFrame
    is_json: bool


class TableReader:
    def __init__(self, source: Source, tolerance: float) -> None:
        self.source = source
        self._allows_more_than_noise = tolerance > NOISE

    def read(self, parts: Sequence[Table]) -> DataFrame:
        return united(map(self._typed, load(self.source, parts)))

    def read_alike(self, ours: Sequence[Table], theirs: Sequence[Table]) -> list[DataFrame]:
        tables = ours, theirs
        if any(len({part.format for part in parts}) > 1 for parts in tables):
            return [self.read(parts) for parts in tables]
        first, second = (
            _Side(loaded, self._typed(loaded), parts[0].format == "json")
            for loaded, parts in zip(self._named_alike(ours, theirs), tables)
        )
        # A column in a folder's name or in JSON has no place among the others.
        placeless = dict.fromkeys(
            name
            for side in (first, second)
            for name in side.frame.columns
            if first.is_json or second.is_json or side.loaded.origins[name] is Origin.FOLDER
        )
        frames = self._adapted(first, second), self._adapted(second, first)
        orders = (
            [name for name in frame.columns if name not in placeless]
            + [name for name in placeless if name in frame.columns]
            for frame in frames
        )
        return [frame.select(*map(quoted, order)) for frame, order in zip(frames, orders)]

    def _typed(self, loaded: Loaded, like: dict[str, DataType] | None = None) -> DataFrame:
        return with_types(loaded, self._allows_more_than_noise, like)

    def _named_alike(self, ours: Sequence[Table], theirs: Sequence[Table]) -> list[Loaded]:
        [first], [second] = load(self.source, ours), load(self.source, theirs)
        if not (ours[0].format == theirs[0].format == "csv"):
            return [_named_after(second, first), _named_after(first, second)]
        if set(first.origins) == set(second.origins):
            return [first, second]
        # What was taken for a header may be the row that happened to come first.
        return [load(self.source, parts, guesses_header=False)[0] for parts in (ours, theirs)]

    def _adapted(self, own: _Side, other: _Side) -> DataFrame:
        kinds = {each.name: each.dataType for each in own.frame.schema}
        like, missing = {}, {}
        for each in other.frame.schema:
            name, kind = each.name, each.dataType
            origin, others_origin = own.loaded.origins.get(name), other.loaded.origins[name]
            if name not in kinds:
                # A key whose value is null may be left out, and a file without rows has no names.
                if (own.is_json and name.lower() not in map(str.lower, kinds)) or not kinds:
                    missing[name] = F.lit(None).cast(kind)
            elif origin and type_name(kinds[name]) != type_name(kind):
                if origin < others_origin:
                    like[name] = kind
                elif origin is others_origin is Origin.CSV:
                    like[name] = StringType()
        frame = self._typed(own.loaded, like) if like else own.frame
        return frame.select("*", *(value.alias(name) for name, value in missing.items()))


def _named_after(other: Loaded, own: Loaded) -> Loaded:
    """CSV without a header has its columns where the other format has them."""
    places = [name for name, origin in own.origins.items() if origin is Origin.CSV]
    places = [name for name in places if name != UNPARSED]
    names = [name for name in other.origins if name not in own.origins]
    if len(places) != len(names) or not all(re.fullmatch(r"_c\d+", name) for name in places):
        return own
    renamed = dict(zip(places, names))
    origins = {renamed.get(name, name): own.origins[name] for name in own.frame.columns}
    return Loaded(own.frame.toDF(*origins), origins)
