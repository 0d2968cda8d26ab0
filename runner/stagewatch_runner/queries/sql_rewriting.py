"""Makes a script that was written for a warehouse run on datasets, and change no real table."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import blaming
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SqlForm
from stagewatch_runner.queries.sql_names import TableNames, name_of, quoted
from stagewatch_runner.queries.sql_script import Statement, split_script
from stagewatch_runner.queries.sql_syntax import Node, parse
from stagewatch_runner.queries.variables import with_variables
from stagewatch_runner.spark.settings import settings

_QUERY = "StatementDefault"
_CREATES_TABLE = ("CreateTable", "ReplaceTable")
_CHANGES = ("Insert", "MergeIntoTable", "UpdateTable", "DeleteFromTable", "TruncateTable")


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def prepare_script(
    spark: SparkSession,
    form: SqlForm,
    params: dict[str, str],
    datasets: Collection[str],
    wanted: int,
) -> list[Statement]:
    """Rewrites the script's statements so that they give `wanted` results.

    If it has too few queries and a write follows them, the last write counts as a result too.
    """
    parsed = _parsed(spark, form, params)
    trees = [tree for _, tree in parsed]
    results = [at for at, tree in enumerate(trees) if tree and tree.kind == _QUERY]
    writes = [at for at, tree in enumerate(trees) if tree and _written_query(tree)]
    if len(results) < wanted and writes and writes[-1] > max(results, default=-1):
        results.append(writes[-1])
    names, statements = TableNames(spark, datasets), []
    for at, (statement, tree) in enumerate(parsed):
        if tree and tree.kind in ("Use", "UseNamespace") and (schema := _target(tree)):
            names.use(schema)
            if not names.has_schema(schema):
                continue
        try:
            edits = list(_edits(tree, names, is_result=at in results)) if tree else []
        except ValueError as problem:
            message = f"{form['file']}:{statement.line}: {problem}."
            raise StageError("QueryFailed", message) from None
        text = _edited(statement.text, edits)
        statements.append(replace(statement, text=text, is_result=at in results))
    return statements


def _parsed(
    spark: SparkSession, form: SqlForm, params: dict[str, str]
) -> list[tuple[Statement, Node | None]]:
    parsed = []
    with settings(spark, {}):
        for statement in split_script(form["text"], form["file"]):
            origin = f"{form['file']}:{statement.line}"
            text = with_variables(
                statement.text, params, lambda key: spark.conf.get(key, None), origin
            )
            with blaming("QueryFailed", form["file"], sql_line=statement.line):
                tree = parse(spark, text)
                # It may give a variable its value, or change the grammar.
                if tree and tree.kind in ("SetConfiguration", "SetQuotedConfiguration"):
                    spark.sql(text)
            parsed.append((replace(statement, text=text), tree))
    return parsed


def _written_query(tree: Node) -> Node | None:
    """Returns the query of an INSERT into one table, or of a CREATE TABLE AS."""
    owners = ("SingleInsertQuery",) if tree.kind == "DmlStatement" else _CREATES_TABLE
    if tree.kind != "DmlStatement" and tree.kind not in owners:
        return None
    return next((each for each in tree.find_all("query") if each.parent.kind in owners), None)


def _target(tree: Node) -> tuple[str, ...]:
    return name_of(tree.find_all("identifierReference")[0])


def _edits(tree: Node, names: TableNames, is_result: bool) -> Iterator[_Edit]:
    references = tree.find_all("identifierReference")
    if tree.kind == "CreateNamespace":
        names.add_schema(_target(tree))
    if is_result and (query := _written_query(tree)):
        head, tail = _as_query(tree, query)
        yield from (head, tail)
        references = [each for each in references if not head.start <= each.span[0] < head.end]
    claimed = references.pop(0) if references and not is_result and _claims(tree) else None
    _refuse_outside_changes(references, names)
    for reference in references:
        if new := names.find(name_of(reference)):
            yield _Edit(*reference.span, quoted(new))
    if claimed and (name := name_of(claimed)):
        yield _Edit(*claimed.span, quoted(names.claim(name, is_view=tree.kind.endswith("View"))))
        if tree.kind == "CreateView":
            # A lasting view may not refer to a temporary one, which is what a dataset is.
            yield _Edit(tree.span[0], claimed.span[0], "CREATE OR REPLACE TEMPORARY VIEW ")


def _claims(tree: Node) -> bool:
    """Whether the statement creates or drops a lasting table or view, which the script owns.

    A DROP counts because many scripts drop a table before they create it.
    """
    is_lasting = not tree.has_keyword("TEMPORARY")
    return is_lasting and tree.kind in (*_CREATES_TABLE, "CreateView", "DropTable", "DropView")


def _as_query(tree: Node, query: Node) -> tuple[_Edit, _Edit]:
    """Turns a write into a query for its rows, whose order a table would not keep."""
    start, constants, columns = tree.span[0], "", ""
    for clause in tree.find_all("insertInto")[:1]:
        start = clause.span[0]
        columns = "".join(each.text for each in clause.find_all("identifierList"))
        for partition in clause.find_all("partitionVal"):
            for value in partition.find_all("constant")[:1]:
                constants += f", {value.text} AS {partition.find_all('identifier')[0].text}"
    end = query.span[1]
    head = _Edit(start, query.span[0], f"SELECT *{constants} FROM (")
    return head, _Edit(end, end, f") AS written{columns}")


def _refuse_outside_changes(references: Sequence[Node], names: TableNames) -> None:
    # A statement names its target first. Only MERGE has a second name beside it.
    targets = {each.parent.span: each for each in reversed(references)}.values()
    for target in targets:
        if target.parent.kind.startswith(_CHANGES) and not names.is_own(name_of(target)):
            raise ValueError(
                f"this would change {target.text} in every trial. A script may change only the "
                "tables that it creates; its last INSERT is taken as a result instead"
            )


def _edited(text: str, edits: Sequence[_Edit]) -> str:
    """Applies the edits so that every line keeps its number."""
    for start, end, new in sorted(edits, reverse=True):
        breaks = text.count("\n", start, end) - new.count("\n")
        text = text[:start] + new + "\n" * breaks + text[end:]
    return text
