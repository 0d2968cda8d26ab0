"""What a DataFrame's plan says of the order of its rows, and of where a LIMIT cuts them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pyspark.sql import DataFrame

from stagewatch_runner.spark.jvm import java_class, scala_object, scala_session

_LIMITS = ("GlobalLimit", "LocalLimit")
_KEEP_ROWS = ("WithCTE", "Project", "ResolvedHint")
# A subquery is not among them, since SQL does not keep its order.
_KEEP_ORDER = (*_KEEP_ROWS, *_LIMITS, "Offset", "Filter")
_CATALYST = "org.apache.spark.sql.catalyst"


@dataclass(frozen=True)
class Ordering:
    # The columns by which the rows are sorted, up to the first key that is not a column.
    keys: Sequence[int] = ()
    has_hidden_keys: bool = False
    is_limited: bool = False


def ordering_of(frame: DataFrame) -> Ordering:
    *steps, source = _chain(frame)
    # No second execution could confirm what a random query has given.
    is_repeatable = (steps or [source])[0].deterministic()
    top = next((_kind(step) for step in steps if _kind(step) not in _KEEP_ROWS), None)
    is_limited = is_repeatable and top in _LIMITS
    if not _is_sort(source):
        return Ordering(is_limited=is_limited)
    columns = [_id_of(column) for column in _items((steps or [source])[0].output())]
    # ORDER BY may know a column by the name that it had before the SELECT.
    for step in (*steps, source.child()):
        sources = _renamed(step)
        columns = [sources.get(column, column) for column in columns]
    keys: list[int] = []
    for order in _items(source.order()):
        key = _id_of(order.child())
        key = sources.get(key, key)
        if key is None or key not in columns:
            return Ordering(keys, is_repeatable, is_limited)
        keys.append(columns.index(key))
    return Ordering(keys, False, is_limited)


def with_sort_keys(frame: DataFrame, keep_limit: bool) -> DataFrame:
    """The same rows, each followed by the values that it is sorted by."""
    *steps, plan = _chain(frame)
    orders = _items(plan.order()) if _is_sort(plan) else ()
    aliases = [_alias(order.child(), f"key{at}") for at, order in enumerate(orders)]
    plan = _project([*_items(plan.output()), *aliases], plan)
    keys = [alias.toAttribute() for alias in aliases]
    limit = [at for at, step in enumerate(steps) if _kind(step) in _LIMITS][: len(_LIMITS)]
    for at, step in reversed(list(enumerate(steps))):
        if _kind(step) == "Project":
            plan = _project([*_items(step.projectList()), *keys], plan)
        elif _kind(step) == "WithCTE":
            plan = step.withNewPlan(plan)
        elif keep_limit or at not in limit:
            plan = step.withNewChildren(_sequence([plan]))
    dataset: Any = frame._jdf
    spark = frame.sparkSession
    rows = java_class(dataset.getClass().getName()).ofRows(scala_session(spark), plan)
    return DataFrame(rows, spark)


def _chain(frame: DataFrame) -> list[Any]:
    """The plan's top steps that keep the order of rows, and last the one that decides it."""
    plan: Any = frame._jdf.queryExecution().analyzed()
    chain = [plan]
    while (kind := _kind(plan)) in _KEEP_ORDER:
        plan = plan.plan() if kind == "WithCTE" else plan.child()
        chain.append(plan)
    return chain


def _is_sort(plan: Any) -> bool:
    return _kind(plan) == "Sort" and getattr(plan, "global")()


def _renamed(plan: Any) -> dict[int | None, int]:
    """The columns that this step only renames, and their sources."""
    aliases = [each for each in _items(plan.expressions()) if _kind(each) == "Alias"]
    sources = {alias.exprId().id(): _id_of(alias.child()) for alias in aliases}
    return {column: source for column, source in sources.items() if source is not None}


def _alias(expression: Any, name: str) -> Any:
    new_id = scala_object(f"{_CATALYST}.expressions.NamedExpression").newExprId()
    none, empty = scala_object("scala.None"), _sequence([])
    return java_class(f"{_CATALYST}.expressions.Alias")(
        expression, name, new_id, empty, none, empty
    )


def _project(columns: list[Any], child: Any) -> Any:
    return java_class(f"{_CATALYST}.plans.logical.Project")(_sequence(columns), child)


def _kind(node: Any) -> str:
    return str(node.nodeName())


def _id_of(expression: Any) -> int | None:
    return expression.exprId().id() if _kind(expression) == "AttributeReference" else None


def _items(sequence: Any) -> Iterator[Any]:
    return (sequence.apply(index) for index in range(sequence.size()))


def _sequence(items: list[Any]) -> Any:
    return java_class("org.apache.spark.api.python.PythonUtils").toSeq(items)
