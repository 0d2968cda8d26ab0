"""Holds the rows of two large DataFrames against each other, in the executors' JVMs."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate
from typing import Any

from pyspark.sql import Column, DataFrame, Window
from pyspark.sql import functions as F
from pyspark.sql.types import DateType, IntegerType

from stagewatch_runner.answers.fingerprints import (
    NumberHash,
    all_close,
    blurred,
    exact,
    fingerprint,
    numbers_in,
    on_grid,
)

# The last column of a stored answer. It rises with the rows, from monotonically_increasing_id.
PLACE = "place"

_PARTITION_SHIFT = 33
_BUCKETS = 2**16

Sides = tuple[DataFrame, DataFrame]


def unbalanced(sides: Sides, inexact: Collection[int], tolerance: float) -> Sides | None:
    """Leaves out nearly all rows that have a partner, with no shuffle of rows. None if all have.

    Rows go into buckets by their hashes, and a bucket with the same hashes on both sides is done.
    """
    # A date is hashed as its text only so that it can equal one, and writing that out is slow.
    kinds = zip(*([field.dataType for field in side.schema] for side in sides))
    days = {at for at, pair in enumerate(kinds) if set(pair) == {DateType()}}
    hashes = [_row_hash(side, inexact, on_grid(tolerance), days) for side in sides]
    bucket = F.pmod("hash", F.lit(_BUCKETS)).alias("bucket")
    ours, theirs = (
        side.select(hashed.alias("hash")).groupBy(bucket).agg(_total(F.col("hash")).alias("total"))
        for side, hashed in zip(sides, hashes)
    )
    differing = ours.join(theirs, "bucket", "full").where(~ours.total.eqNullSafe(theirs.total))
    buckets = differing.select("bucket").localCheckpoint()
    if buckets.isEmpty():
        return None
    left, right = (
        side.join(F.broadcast(buckets), F.pmod(hashed, F.lit(_BUCKETS)) == F.col("bucket"), "semi")
        for side, hashed in zip(sides, hashes)
    )
    return left.localCheckpoint(), right.localCheckpoint()


def unpaired(sides: Sides, inexact: Collection[int], tolerance: float, most: int) -> Sides:
    """Pairs off close rows until at most `most` remain, or until few more will pair.

    Both sides are sorted alike. Noise makes a few neighbours swap, so what is left of one order is
    sorted again in another.
    """
    left = sides[0].count()
    while left > most and inexact:
        ours, theirs = (_ranked(side, inexact, tolerance, seed=left) for side in sides)
        pairs = ours.join(theirs, ["skeleton", "stretch", "rank"], "full")
        rest = pairs.where(~all_close(ours.numbers, theirs.numbers, tolerance))
        places = rest.select(ours[PLACE].alias("ours"), theirs[PLACE].alias("theirs"))
        places = places.localCheckpoint()
        first, second = (
            side.join(places, F.col(PLACE) == F.col(name), "semi").localCheckpoint()
            for side, name in zip(sides, places.columns)
        )
        sides, before, left = (first, second), left, first.count()
        if left > 0.9 * before:
            break
    return sides


def one_sided_rows(sides: Sides, inexact: Collection[int], tolerance: float, count: int) -> Sides:
    """Finds examples of rows that only one side has.

    The sides are already known to differ, so the grid is a good enough test of closeness.
    """
    hashed = [
        side.withColumn("hash", _row_hash(side, inexact, on_grid(tolerance))) for side in sides
    ]
    hashes = [side.select("hash") for side in hashed]
    ours, theirs = (
        side.join(own.exceptAll(other), "hash", "semi").select(*sides[0].columns)
        for side, own, other in zip(hashed, hashes, hashes[::-1])
    )
    return ours.orderBy(PLACE).limit(count), theirs.orderBy(PLACE).limit(count)


def first_misplaced(
    sides: Sides, keys: Sequence[int], inexact: Collection[int], tolerance: float
) -> tuple[int, Sides] | None:
    """The first place at which the keys differ, and each side's row there."""
    first, second = wholes = [_numbered(side) for side in sides]
    names = [sides[0].columns[key] for key in keys]
    loose = [at for at, key in enumerate(keys) if key in inexact]
    keyed = [side.select(*names, F.col(PLACE).alias("number"), PLACE) for side in wholes]
    suspects = unbalanced((keyed[0], keyed[1]), loose, tolerance)
    if suspects is None:
        return None
    ours, theirs = (_features(side, loose) for side in suspects)
    is_alike = (ours.skeleton == theirs.skeleton) & all_close(
        ours.numbers, theirs.numbers, tolerance
    )
    [(place,)] = ours.join(theirs, PLACE, "full").where(~is_alike).agg(F.min(PLACE)).collect()
    at_place = F.col(PLACE) == place
    return None if place is None else (place, (first.where(at_place), second.where(at_place)))


def changed_columns(sides: Sides, inexact: Collection[int], tolerance: float) -> list[int]:
    ours, theirs = (
        side.agg(*map(_total, _hashes(side, inexact, on_grid(tolerance)))).collect()[0]
        for side in sides
    )
    return [at for at, total in enumerate(ours) if total != theirs[at]]


def hash_and_sums(
    frame: DataFrame, floats: Collection[int], ordered: bool
) -> tuple[str, list[Any]]:
    """A hash of all but the finite numbers of the float columns, and the sum of each of those."""
    hashed = _row_hash(frame, floats, blurred)
    if ordered:
        frame, hashed = _numbered(frame), F.xxhash64(hashed, PLACE)
    sums = [F.sum(_sum_of(frame, at)) for at in sorted(floats)]
    [(total, *figures)] = (
        frame.withColumn("hash", hashed).agg(_total(F.col("hash")), *sums).collect()
    )
    return f"{total['high'] % 2**64:016x}{total['low'] % 2**64:016x}", figures


def _sum_of(frame: DataFrame, at: int) -> Column:
    field = frame.schema[at]
    value = F.col(field.name)
    if field.dataType.typeName() in ("float", "double"):
        # Functions over arrays are many times slower.
        return F.when(F.abs(value) < math.inf, value.cast("double")).otherwise(0.0)
    numbers = numbers_in(value, field.dataType)
    return F.aggregate(numbers, F.lit(0.0), lambda total, number: total + number["value"])


def _hashes(
    frame: DataFrame, inexact: Collection[int], number: NumberHash, days: Collection[int] = ()
) -> list[Column]:
    return [
        fingerprint(F.unix_date(field.name), IntegerType(), exact)
        if at in days
        else fingerprint(F.col(field.name), field.dataType, number if at in inexact else exact)
        for at, field in enumerate(frame.schema.fields[:-1])
    ]


def _row_hash(
    frame: DataFrame, inexact: Collection[int], number: NumberHash, days: Collection[int] = ()
) -> Column:
    return F.xxhash64(F.lit("row"), *_hashes(frame, inexact, number, days))


def _total(hashed: Column) -> Column:
    """Sums the hashes' high and low halves apart, since an overflow is an error in ANSI mode."""
    high, low = F.shiftright(hashed, 32), F.shiftright(F.shiftleft(hashed, 32), 32)
    return F.struct(F.sum(high).alias("high"), F.sum(low).alias("low"), F.count("*").alias("rows"))


def _features(frame: DataFrame, inexact: Iterable[int]) -> DataFrame:
    """Of each row, a hash of what must match exactly, and the numbers that need only be close."""
    columns = sorted(inexact)
    fields = [frame.schema[at] for at in columns] or [frame.schema[PLACE]]
    numbers = F.concat(*(numbers_in(F.col(field.name), field.dataType) for field in fields))
    skeleton = _row_hash(frame, columns, blurred)
    return frame.select(PLACE, skeleton.alias("skeleton"), numbers.alias("numbers"))


def _ranked(frame: DataFrame, inexact: Collection[int], tolerance: float, seed: int) -> DataFrame:
    """By a weighted sum of a row's numbers, since a tie in one of them would leave noise to decide.

    The order is cut into stretches that noise seldom crosses, so that no task has all the rows.
    """

    def weighted(number: Column, at: Column) -> Column:
        size = F.log(F.abs(number["value"])) - math.log(5e-324)
        weight = 1.5 + F.xxhash64(F.lit(seed), at) / 2.0**64
        return F.coalesce(weight * F.signum(number["value"]) * size, F.lit(0.0))

    score = F.aggregate(F.transform("numbers", weighted), F.lit(0.0), lambda a, b: a + b)
    width = max(1000 * tolerance, 1e-8) * (F.size("numbers") + 1)
    scored = _features(frame, inexact).withColumn("score", score)
    order = Window.partitionBy("skeleton", "stretch").orderBy("score")
    stretched = scored.withColumn("stretch", F.rint(F.col("score") / width))
    return stretched.withColumn("rank", F.row_number().over(order))


def _numbered(frame: DataFrame) -> DataFrame:
    """With places that count from 0 and have no gaps between partitions."""
    part = F.shiftright(PLACE, _PARTITION_SHIFT)
    sizes = sorted(frame.groupBy(part).count().collect())
    starts = accumulate((size for _, size in sizes), initial=0)
    gaps = ",".join(
        f"({number}L, {(number << _PARTITION_SHIFT) - start}L)"
        for (number, _), start in zip(sizes, starts)
    )
    table = frame.sparkSession.sql(f"VALUES {gaps} AS gaps(part, gap)")
    joined = frame.join(F.broadcast(table), part == F.col("part"))
    return joined.withColumn(PLACE, F.col(PLACE) - F.col("gap")).drop("part", "gap")
