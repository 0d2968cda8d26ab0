"""Where the reference's own answer is only one of several right ones.

Rows that tie at a LIMIT may be swapped for others, and rows that tie in a sort key may trade
places. To tell which tie, the reference is executed again with its sort keys beside its rows.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from pyspark import RDD, StorageLevel
from pyspark.sql import DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import IntegralType, StringType

from stagewatch_runner.answers import lists, rdds
from stagewatch_runner.answers.answer import Answer, in_python
from stagewatch_runner.answers.comparison import Comparison, Difference
from stagewatch_runner.answers.fingerprints import FLOATS
from stagewatch_runner.answers.scales import rounded_frame
from stagewatch_runner.answers.values import Row, close, exact_part
from stagewatch_runner.queries.ordering import with_sort_keys
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.plain import holds_type, positional_names, with_plain_types

# The rows of a limited answer are held on the driver.
MAX_LIMIT = 1_000_000
_MOST_FILTER_VALUES = 1000


class Ties:
    def __init__(self, reference: Output, ignored: Collection[str], comparison: Comparison) -> None:
        self._reference = reference
        self._kept = reference.kept(ignored)
        self._comparison = comparison
        self._keyed = in_python(self._with_keys(keep_limit=True)).persist(StorageLevel.DISK_ONLY)

    def allow_other_rows(self) -> bool:
        """Whether the other answer differs only in rows that tie with the reference's last."""
        comparison, width = self._comparison, len(self._kept)
        rules = (comparison.inexact, comparison.tolerance)
        keyed = self._keyed.collect()
        last = keyed[-1][width:]
        certain = [row[:width] for row in keyed if not close(row[width:], last, rules[1])]
        actual = comparison.actual.distributed(comparison.context).collect()
        chosen = list(lists.unmatched(actual, certain, *rules))
        if len(certain) + len(chosen) != len(keyed):
            return False
        uncut = _narrowed(self._with_keys(keep_limit=False), [row + last for row in chosen])
        tied = in_python(uncut).filter(lambda row: close(row[width:], last, rules[1]))
        candidates = tied.map(lambda row: row[:width])
        partners = candidates.mapPartitions(partial(_partners, chosen, *rules)).collect()
        return not any(lists.unmatched(chosen, partners, *rules))

    def misplaced(self) -> Difference | None:
        """Checks the other answer's order: each row must fit the reference's keys at its place."""
        comparison, width = self._comparison, len(self._kept)
        actual, tolerance = comparison.actual.distributed(comparison.context), comparison.tolerance
        pairs = rdds.side_by_side(self._keyed, actual).persist(StorageLevel.DISK_ONLY)
        last = pairs.reduce(lambda a, b: a if a[0] > b[0] else b)[1][0][width:]
        # Once all others are in place, those that tie with the last are too.
        before = pairs.values().filter(lambda pair: not close(pair[0][width:], last, tolerance))
        expected = self._answer_of(before.keys(), len(last))
        tagged = self._answer_of(before.map(lambda p: p[1] + p[0][width:]), len(last))
        found = replace(comparison, expected=expected, actual=tagged).in_rows()
        what = "it has its rows in another order than the reference sorts them in"
        return found and Difference(what)

    def _answer_of(self, rows: RDD[Row], keys: int) -> Answer:
        return Answer("", False, positional_names(len(self._kept) + keys)).with_rows(rows)

    def _with_keys(self, keep_limit: bool) -> DataFrame:
        assert isinstance(self._reference.data, DataFrame)
        frame = with_plain_types(with_sort_keys(self._reference.data, keep_limit))
        kinds = [field.dataType for field in frame.schema.fields]
        keys = range(len(self._reference.columns), len(kinds))
        # Noise can break a tie in a float either way, so the keys after it decide nothing.
        sure = next((at + 1 for at, key in enumerate(keys) if holds_type(kinds[key], FLOATS)), None)
        wanted = [f"c{at}" for at in (*self._kept, *keys[:sure])]
        keyed = frame.toDF(*positional_names(len(kinds))).select(*wanted)
        return rounded_frame(keyed, list(self._comparison.actual.scales))


def _narrowed(frame: DataFrame, wanted: Sequence[Row]) -> DataFrame:
    """Filters in Spark so that few rows reach Python, since without a sort all rows tie."""
    for at, field in enumerate(frame.schema.fields):
        values = [row[at] for row in wanted]
        kind = int if isinstance(field.dataType, IntegralType) else str
        is_simple = isinstance(field.dataType, (IntegralType, StringType))
        if is_simple and len(values) <= _MOST_FILTER_VALUES and {*map(type, values)} == {kind}:
            frame = frame.where(F.col(field.name).isin(values))
    return frame


def _partners(
    wanted: list[Row], inexact: Collection[int], tolerance: float, rows: Iterable[Row]
) -> Iterator[Row]:
    """Yields at most one matching row for each of the `wanted` rows."""
    pools: defaultdict[str, list[Row]] = defaultdict(list)
    for each in wanted:
        pools[exact_part(each, inexact)].append(each)
    for row in rows:
        pool = pools.get(exact_part(row, inexact), [])
        partner = next((at for at, each in enumerate(pool) if close(row, each, tolerance)), None)
        if partner is not None:
            del pool[partner]
            yield row
