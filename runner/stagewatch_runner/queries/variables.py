"""Fills `${name}` and `${hivevar:name}` in SQL. Spark would paste them, and blank an unset one."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

from stagewatch_runner.errors import StageError
from stagewatch_runner.queries.sql_syntax import pieces_of

_VARIABLE = re.compile(r"\$\{(?:(?:hivevar|hiveconf):)?([^\s}:]+)\}")
_NAME_OR_NUMBER = re.compile(r"[\w.]+|-[\d.]+")
# Spark looks for variables once more, so a dollar sign is escaped too.
_ESCAPES = str.maketrans({"\\": "\\\\", "'": "\\'", '"': '\\"', "$": "\\u0024"})


def with_variables(
    statement: str, params: Mapping[str, str], setting: Callable[[str], str | None], origin: str
) -> str:
    """`setting` gives what the script itself has SET, which goes before a parameter."""
    if "${" not in statement:
        return statement

    def filled(piece: str, is_text: bool) -> str:
        def value_of(variable: re.Match[str]) -> str:
            name = variable[1]
            for key in (f"hivevar:{name}", name):
                if (own := setting(key)) is not None:
                    return own
            if name not in params:
                raise _refusal(origin, f"{variable[0]} is not set. Give --param {name}=VALUE")
            return params[name].translate(_ESCAPES) if is_text else _bare(origin, name, params)

        return _VARIABLE.sub(value_of, piece)

    return "".join(
        text if kind == "comment" else filled(text, kind == "quoted" and text[0] in "'\"")
        for kind, text in pieces_of(statement)
    )


def _bare(origin: str, name: str, params: Mapping[str, str]) -> str:
    value = params[name]
    if not _NAME_OR_NUMBER.fullmatch(value):
        problem = f"outside quotes, ${{{name}}} takes a name or a number, and not {value!r:.100}"
        raise _refusal(origin, problem)
    # After a minus, another would start a comment.
    return f" {value}" if value.startswith("-") else value


def _refusal(origin: str, problem: str) -> StageError:
    return StageError("QueryFailed", f"{origin}: {problem}.")
