"""How values are spelled in result files. docs/queries.md has the rules."""

from __future__ import annotations

import base64
import json
import math
import numbers
import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from typing import Any

from pyspark.sql import Row

_NEEDS_QUOTES = re.compile(r'[",\r\n]|^$')
_LARGEST_SAFE_INTEGER = 2**53 - 1


def scalar(value: Any) -> bool | int | float | Decimal | str | None:
    """One spelling for each value, whichever API made it."""
    if value is None or isinstance(value, (bool, str)):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Decimal) and value.is_finite():
        # Not normalize(), which rounds to the context's 28 digits.
        return int(value) if value == int(value) else Decimal(f"{value:f}".rstrip("0"))
    if isinstance(value, (numbers.Real, Decimal)):
        return float(value)
    return _text(value)


def _text(value: Any) -> str:
    if isinstance(value, datetime):
        return _in_utc(value).isoformat().replace("+00:00", "Z")
    if isinstance(value, (date, time)):
        return value.isoformat()
    if isinstance(value, timedelta):
        return f"PT{Decimal(value // timedelta(microseconds=1)).scaleb(-6).normalize():f}S"
    if isinstance(value, (bytes, bytearray)):
        return base64.b64encode(value).decode()
    raise TypeError(f"a result cannot hold a {type(value).__name__}: {value!r:.100}")


def _in_utc(value: datetime) -> datetime:
    # Python finds a zone's offset by looking a day to either side, which its ends do not have.
    day = value.date()
    margin = timedelta(days=2 if day >= date(9999, 12, 30) else -2 if day <= date(1, 1, 2) else 0)
    return (value - margin).astimezone(timezone.utc) + margin


def json_value(value: Any) -> Any:
    """A number that would not survive a JSON parser's doubles becomes a string."""
    if isinstance(value, Row) and hasattr(value, "__fields__"):
        value = value.asDict()
    if isinstance(value, dict):
        return {_plain(json_value(key)): json_value(item) for key, item in value.items()}
    if isinstance(value, (set, frozenset)):
        return sorted(map(json_value, value), key=_json)
    if isinstance(value, (list, tuple)):
        return [json_value(item) for item in value]
    return _json_scalar(scalar(value))


def _json_scalar(value: Any) -> Any:
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)  # NaN, Infinity or -Infinity
    if isinstance(value, Decimal):
        return float(value) if Decimal(repr(float(value))) == value else f"{value:f}"
    if isinstance(value, int) and abs(value) > _LARGEST_SAFE_INTEGER:
        return str(value)
    return value


def json_line(columns: Sequence[str], values: Sequence[Any]) -> str:
    """Formats a row whose values have been through `json_value`."""
    return _json(dict(zip(columns, values))) + "\n"


def csv_record(values: Sequence[Any]) -> str:
    """Of values from `json_value`, without a line break. Null is empty; empty text is quoted."""
    # A lone null would be a blank line, which readers skip.
    return ",".join(map(_csv_cell, values)) or '""'


def _csv_cell(value: Any) -> str:
    if value is None:
        return ""
    text = _plain(value)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _plain(value: Any) -> str:
    return value if isinstance(value, str) else _json(value)


_json = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":")).encode
