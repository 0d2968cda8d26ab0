"""What a job's executed plans say of the sort of each write."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from stagewatch_runner.spark.operators import Operator
from stagewatch_runner.submit.written import SortKey

_WRITE = re.compile(r"Execute InsertIntoHadoopFsRelationCommand (.*?), (?:true|false), ")
_KEEPS_ORDER = re.compile(r"WriteFiles|Coalesce|(Comet)?(Project|Filter)|\w*Limit|\w*ColumnarToRow")
_SORTS = re.compile(r"(Comet)?(Sort|TakeOrderedAndProject\w*)")
_KEY = re.compile(r"(?:\[|, )([^\[\]]+?) (ASC|DESC) NULLS (FIRST|LAST)")
_COLUMN = re.compile(r"([^#]+)#\d+L?")
_RENAMING = re.compile(r"(?:\[|, )([^#,]+#\d+L?) AS ([^#]+#\d+L?)")


class Sort(NamedTuple):
    keys: list[SortKey]
    # Otherwise each file is sorted by itself.
    is_whole: bool


def sorts_among(operators: Iterable[Operator]) -> dict[str, Sort]:
    """By the path that was written."""
    return {
        write[1]: _sort_below(operator)
        for operator in operators
        if (write := _WRITE.match(operator.description))
    }


def _sort_below(write: Operator) -> Sort:
    """A sort further down serves a join or a window, and says nothing of the output."""
    steps = write.children[:1]
    while steps and _KEEPS_ORDER.fullmatch(steps[-1].name) and steps[-1].children:
        steps.append(steps[-1].children[0])
    if not steps or not _SORTS.fullmatch(steps[-1].name):
        return Sort([], False)
    keys = []
    for key, direction, nulls in _KEY.findall(steps[-1].description):
        for step in reversed(steps):
            key = dict(_RENAMING.findall(step.description)).get(key, key)
        if column := _COLUMN.fullmatch(key):
            keys.append(SortKey(column[1], direction == "DESC", nulls == "FIRST"))
        # Spark puts a bucket's number first, and each bucket has files of its own.
        elif not key.startswith("pmod(hash("):
            break
    return Sort(keys, "TakeOrdered" in steps[-1].name or "], true, " in steps[-1].description)
