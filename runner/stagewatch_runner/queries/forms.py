"""Builds a query from its SQL or Python form."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator
from functools import partial
from typing import ClassVar, Protocol

from pyspark import RDD
from pyspark.sql import DataFrame, SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import Execution, PythonForm, SqlForm
from stagewatch_runner.queries.outputs import Output
from stagewatch_runner.queries.sql_rewriting import prepare_script
from stagewatch_runner.queries.sql_script import Statement
from stagewatch_runner.queries.tables import Tables
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.user_code.loader import CodeLoader, import_function


class Query(Protocol):
    def build(self, spark: SparkSession, tables: Tables) -> Iterator[Output]:
        """Read each output before taking the next: a script's later statements may undo it."""


def load_query(execution: Execution, context: StageContext, datasets: Collection[str]) -> Query:
    """Does all that is not the query's own work, such as compiling and splitting."""
    form = execution["form"]
    if form["api"] == "sql":
        return _SqlQuery(execution, form, context.spark, datasets)
    return _PythonQuery(execution, form, context.code)


class _SqlQuery:
    # Reading a script takes longer than all other work between two trials.
    _prepared: ClassVar[dict[str, list[Statement]]] = {}

    def __init__(
        self, execution: Execution, form: SqlForm, spark: SparkSession, datasets: Collection[str]
    ) -> None:
        params, wanted = execution["params"], len(execution["results"])
        key = json.dumps([form, params, execution["conf"], sorted(datasets), wanted])
        if key not in self._prepared:
            self._prepared[key] = prepare_script(spark, form, params, datasets, wanted)
        self._execution = execution
        self._file = form["file"]
        self._statements = self._prepared[key]
        _check_count(self._file, sum(each.is_result for each in self._statements), execution)

    def build(self, spark: SparkSession, tables: Tables) -> Iterator[Output]:
        results = iter(self._execution["results"])
        params = self._execution["params"]
        for statement in self._statements:
            blame = partial(blaming, "QueryFailed", self._file, sql_line=statement.line)
            bound = {name: params[name] for name in statement.parameters & params.keys()}
            with blame():
                frame = spark.sql(statement.text, bound or None)
            if statement.is_result:
                yield Output(next(results), frame, blame)


class _PythonQuery:
    def __init__(self, execution: Execution, form: PythonForm, code: CodeLoader) -> None:
        self._execution = execution
        self._name = form["function"]
        self._blame = partial(blaming, "QueryFailed", self._name, execution["code"])
        with self._blame():
            self._package = code.fresh_package(execution["code"])

    def build(self, spark: SparkSession, tables: Tables) -> Iterator[Output]:
        with self._blame():
            # A module's top level can do the query's work, so importing it counts.
            function = import_function(self._package, self._name)
            returned = function(spark, tables, dict(self._execution["params"]))
        outputs = returned if isinstance(returned, tuple) else (returned,)
        for data in outputs:
            if not isinstance(data, (DataFrame, RDD, list)):
                raise StageError(
                    "WrongResults",
                    f"{self._name} returned {type(data).__name__}. A query returns a DataFrame, "
                    "an RDD or a list of rows, or a tuple of those with one for each result.",
                )
        _check_count(self._name, len(outputs), self._execution)
        for result, data in zip(self._execution["results"], outputs):
            yield Output(result, data, self._blame)


def _check_count(origin: str, count: int, execution: Execution) -> None:
    names = [result["name"] for result in execution["results"]]
    if count != len(names):
        raise StageError(
            "WrongResults",
            f"{origin} gives {count} result(s), but the query declares {len(names)}: "
            f"{', '.join(names)}.",
        )
