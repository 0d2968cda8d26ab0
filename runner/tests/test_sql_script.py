"""Scripts are split at the semicolons that Spark would take as such."""

import pytest

from stagewatch_runner.errors import StageError
from stagewatch_runner.queries.sql_script import split_script as split

pytestmark = pytest.mark.usefixtures("spark")


def split_script(script):
    return split(script, "query.sql")


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT ';', \"; --\", `a;b`",
        r"SELECT 'it\'s; fine', 'it''s; too'",
        r"SELECT r'\', ';'",
        "SELECT 1 -- it's; a comment\n+ 2",
        "SELECT /* a; /* nested; */ it's; */ 1",
        "SELECT '😀;', größe",
        "SELECT /*+ BROADCAST(t) */ * FROM t",
    ],
)
def test_semicolons_in_quotes_and_comments_do_not_split(statement):
    found = split_script(f"{statement};; SELECT 2; -- the end;")
    assert [each.text.strip() for each in found] == [statement, "SELECT 2"]


def test_statements_keep_their_lines():
    first, second = split_script("-- heading\nSET a=1;\n\n/* why */ SELECT\n1")
    assert (first.line, second.line) == (2, 4)
    assert second.text == "\n\n\nSELECT\n1"


def test_a_notebooks_cells_are_statements():
    cells = [
        "-- MAGIC %md\n-- MAGIC it's; text",
        "SELECT 1",
        "-- MAGIC %sql\n-- MAGIC SELECT 2",
        "",
    ]
    notebook = "-- Databricks notebook source\r\n" + "\r\n-- COMMAND ----------\r\n".join(cells)
    assert [(each.text.strip(), each.line) for each in split_script(notebook)] == [
        ("SELECT 1", 5),
        ("SELECT 2", 8),
    ]
    with pytest.raises(StageError, match="has a %python cell, which would not run"):
        split_script(notebook.replace("%sql", "%python"))


def test_parameters_are_found_outside_quotes():
    (statement,) = split_script("SELECT :year, x::int, ':text' -- :comment")
    assert statement.parameters == {"year"}


def test_an_unclosed_comment_is_left_for_spark_to_refuse():
    assert [each.text for each in split_script("SELECT 1; /* a; b")] == ["SELECT 1", "/* a; b"]
