"""Spark's own lexer and grammar, so that a script is read just as Spark will read it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from py4j.java_gateway import get_field, set_field
from pyspark.sql import SparkSession

from stagewatch_runner.spark.jvm import java_class, scala_session

_ANTLR = "org.antlr.v4.runtime"
_SPARK = "org.apache.spark.sql.catalyst.parser"

Piece = Literal["code", "comment", "quoted", "separator"]
_PIECES: dict[str, Piece] = {
    "SEMICOLON": "separator",
    "SIMPLE_COMMENT": "comment",
    "BRACKETED_COMMENT": "comment",
    "STRING_LITERAL": "quoted",
    "DOUBLEQUOTED_STRING": "quoted",
    "BACKQUOTED_IDENTIFIER": "quoted",
}


def pieces_of(script: str) -> Iterator[tuple[Piece, str]]:
    lexer = java_class(f"{_SPARK}.SqlBaseLexer")
    kinds = {getattr(lexer, name): kind for name, kind in _PIECES.items()}
    tokens = _tokens(script)
    tokens.fill()
    # It stays in sight, so that Spark reports it.
    has_open_comment = get_field(tokens.getTokenSource(), "has_unclosed_bracketed_comment")
    position = 0
    for token in tokens.getTokens(0, tokens.size() - 1, set(kinds)) or ():
        start, end = token.getStartIndex(), token.getStopIndex() + 1
        is_open = has_open_comment and end >= len(script)
        yield "code", script[position:start]
        yield "quoted" if is_open else kinds[token.getType()], script[start:end]
        position = end
    yield "code", script[position:]


@dataclass(frozen=True)
class Node:
    """Of the parse tree. Kinds and rules are named as in Spark's SqlBaseParser.g4."""

    _context: Any
    _statement: str

    @cached_property
    def kind(self) -> str:
        return str(self._context.getClass().getSimpleName()).removesuffix("Context")

    @cached_property
    def span(self) -> tuple[int, int]:
        return self._context.getStart().getStartIndex(), self._context.getStop().getStopIndex() + 1

    @property
    def text(self) -> str:
        return self._statement[slice(*self.span)]

    @property
    def parent(self) -> Node:
        return Node(self._context.getParent(), self._statement)

    def has_keyword(self, keyword: str) -> bool:
        token = getattr(java_class(f"{_SPARK}.SqlBaseLexer"), keyword)
        return self._context.getToken(token, 0) is not None

    def find_all(self, rule: str) -> list[Node]:
        """At any depth, in the order of the text."""
        number = getattr(java_class(f"{_SPARK}.SqlBaseParser"), f"RULE_{rule}")
        found = java_class(f"{_ANTLR}.tree.Trees").findAllRuleNodes(self._context, number)
        return [Node(each, self._statement) for each in found]


def parse(spark: SparkSession, statement: str) -> Node | None:
    """None for a statement that only an extension knows. Raises Spark's error for a wrong one."""
    state = scala_session(spark).sessionState()
    # As Spark does: the first is much faster, and nearly always enough.
    for mode in ("SLL", "LL"):
        parser = java_class(f"{_SPARK}.SqlBaseParser")(_tokens(statement))
        parser.removeErrorListeners()
        set_field(parser, "double_quoted_identifiers", state.conf().doubleQuotedIdentifiers())
        prediction = getattr(java_class(f"{_ANTLR}.atn.PredictionMode"), mode)
        parser.getInterpreter().setPredictionMode(prediction)
        tree = parser.singleStatement()
        if parser.getNumberOfSyntaxErrors() == 0:
            return Node(tree.getChild(0), statement)
    state.sqlParser().parsePlan(statement)
    return None


def _tokens(text: str) -> Any:
    characters = java_class(f"{_ANTLR}.CharStreams").fromString(text)
    upper_case = java_class(f"{_SPARK}.UpperCaseCharStream")(characters)
    lexer = java_class(f"{_SPARK}.SqlBaseLexer")(upper_case)
    lexer.removeErrorListeners()
    return java_class(f"{_ANTLR}.CommonTokenStream")(lexer)
