"""Splits a SQL script into statements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

_OPAQUE = re.compile(
    r"""
      --[^\r\n]*
    | /\*
    | \b[rR](?:'[^']*'|"[^"]*")
    | '(?:[^'\\]|\\.)*'
    | "(?:[^"\\]|\\.)*"
    | `[^`]*`
    """,
    re.VERBOSE | re.DOTALL,
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_QUERY = re.compile(r"[\s(]*(SELECT|WITH|VALUES|TABLE|FROM)\b", re.IGNORECASE)
_WRITE = re.compile(r"\b(INSERT\s+(INTO|OVERWRITE)|MERGE\s+INTO)\b", re.IGNORECASE)
_PARAMETER = re.compile(r"(?<!:):(\w+)")


@dataclass(frozen=True)
class Statement:
    # Padded with line breaks, so that the lines in Spark's messages are those of the script.
    text: str
    line: int
    is_query: bool
    parameters: frozenset[str]


def split_script(script: str) -> list[Statement]:
    script = script.removeprefix("\ufeff")
    code = "".join(_masked(script))
    statements = []
    for found in re.finditer(r"[^;\s][^;]*", code):
        lines_before = script.count("\n", 0, found.start())
        statements.append(
            Statement(
                text="\n" * lines_before + script[found.start() : found.end()].rstrip(),
                line=lines_before + 1,
                is_query=bool(_QUERY.match(found[0])) and not _WRITE.search(found[0]),
                parameters=frozenset(_PARAMETER.findall(found[0])),
            )
        )
    return statements


def pieces_of(script: str) -> Iterator[tuple[Literal["code", "comment", "quoted"], str]]:
    position = 0
    while opaque := _OPAQUE.search(script, position):
        end = _comment_end(script, opaque.start()) if opaque[0] == "/*" else opaque.end()
        yield "code", script[position : opaque.start()]
        # An unclosed comment stays in sight, so that Spark reports it.
        is_comment = end is not None and opaque[0].startswith(("--", "/*"))
        yield "comment" if is_comment else "quoted", script[opaque.start() : end]
        position = len(script) if end is None else end
    yield "code", script[position:]


def _masked(script: str) -> Iterator[str]:
    """The script at the same length, with comments blanked and quoted text hidden."""
    for kind, text in pieces_of(script):
        yield text if kind == "code" else (" " if kind == "comment" else "?") * len(text)


def _comment_end(script: str, start: int) -> int | None:
    """Spark's comments nest."""
    depth = 0
    for mark in _COMMENT_MARK.finditer(script, start):
        depth += 1 if mark[0] == "/*" else -1
        if depth == 0:
            return mark.end()
    return None
