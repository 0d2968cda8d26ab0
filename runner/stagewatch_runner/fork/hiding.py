"""Keeps secrets out of status, by the patterns of operator/src/report/secrets.ts."""

from __future__ import annotations

import re

_HIDDEN = "(hidden)"
SECRET_NAME = re.compile(
    r"secret|passw(or)?d|token|credential|(access|account|api|private)[._-]?key", re.IGNORECASE
)
USER_IN_URL = re.compile(r"(://)[^/\s@]+(?=@)")
QUERY_IN_URL = re.compile(r"(\bhttps?://[^\s?]*\?)\S+")


def without_secrets(key: str, value: str) -> str:
    # A value may hold settings of its own, as Java's options do.
    if SECRET_NAME.search(f"{key} {value}"):
        return _HIDDEN
    return QUERY_IN_URL.sub(rf"\1{_HIDDEN}", USER_IN_URL.sub(rf"\1{_HIDDEN}", value))
