"""Splits a SQL script, or the export of a Databricks notebook, into statements."""

from __future__ import annotations

import re
from dataclasses import dataclass

from stagewatch_runner.errors import StageError
from stagewatch_runner.queries.sql_syntax import pieces_of

_NOTEBOOK = "-- Databricks notebook source"
_CELL_BREAK = re.compile(r"^-- COMMAND -+(?=\s*$)", re.MULTILINE)
_MAGIC = re.compile(r"^-- MAGIC ?(?:%([\w-]+))?", re.MULTILINE)
_MASKS = {"comment": " ", "quoted": "?"}
_PARAMETER = re.compile(r"(?<!:):(\w+)")


@dataclass(frozen=True)
class Statement:
    # Padded with line breaks, so that the lines in Spark's messages are those of the script.
    text: str
    line: int
    # Also the `kind` of `payload:kind`. Spark ignores a value that it has no use for.
    parameters: frozenset[str]
    is_result: bool = False


def split_script(script: str, file: str) -> list[Statement]:
    script = script.removeprefix("\ufeff")
    if script.startswith(_NOTEBOOK):
        script = ";".join(_code_of_cell(cell, file) for cell in _CELL_BREAK.split(script))
    code = "".join(
        _MASKS[kind] * len(text) if kind in _MASKS else text for kind, text in pieces_of(script)
    )
    statements = []
    for found in re.finditer(r"[^;\s][^;]*", code):
        lines_before = script.count("\n", 0, found.start())
        text = "\n" * lines_before + script[found.start() : found.end()].rstrip()
        parameters = frozenset(_PARAMETER.findall(found[0]))
        statements.append(Statement(text, lines_before + 1, parameters))
    return statements


def _code_of_cell(cell: str, file: str) -> str:
    """A cell in any language but the notebook's own is saved as comments."""
    magic = _MAGIC.search(cell)
    language = magic and magic[1]
    if language == "sql":
        return _MAGIC.sub("", cell)
    if language and not language.startswith("md"):
        problem = f"has a %{language} cell, which would not run. Remove it, or write it in SQL"
        raise StageError("QueryFailed", f"{file}: {problem}.")
    return cell
