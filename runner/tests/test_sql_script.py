"""Scripts are split at the semicolons that Spark would take as such."""

import pytest

from stagewatch_runner.queries.sql_script import split_script


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT ';', \"; --\", `a;b`",
        r"SELECT 'it\'s; fine', 'it''s; too'",
        r"SELECT r'\', ';'",
        "SELECT 1 -- it's; a comment\n+ 2",
        "SELECT /* a; /* nested; */ it's; */ 1",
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


def test_only_queries_are_results():
    queries = ["select 1", "(SELECT 1)", "WITH t AS (SELECT 'insert into') TABLE t", "VALUES (1)"]
    others = ["CACHE TABLE t AS SELECT 1", "WITH t AS (SELECT 1) INSERT INTO u TABLE t", "SET a=1"]
    found = split_script(";".join(queries + others))
    assert [each.text for each in found if each.is_query] == queries


def test_parameters_are_found_outside_quotes():
    (statement,) = split_script("SELECT :year, x::int, ':text' -- :comment")
    assert statement.parameters == {"year"}


def test_an_unclosed_comment_is_left_for_spark_to_refuse():
    assert [each.text for each in split_script("SELECT 1; /* a; b")] == ["SELECT 1", "/* a; b"]
