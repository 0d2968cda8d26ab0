"""What the spelling of a value in CSV, JSON or a folder's name tells of its type, as SQL."""

from __future__ import annotations

from enum import IntFlag
from typing import NamedTuple

from pyspark.sql import types as T

from stagewatch_runner.answers.kinds import PRINTED_FRACTION
from stagewatch_runner.submit.reading.source import MARK


class Sign(IntFlag):
    TEXT = 1
    BOOLEAN = 2
    # A whole number that a double can hold, and one that only a long can.
    WHOLE = 4
    LONG = 8
    # A fraction as a double is printed: with few digits, or with all that a double has.
    BRIEF = 16
    NOISY = 32
    NOT_FINITE = 64
    # A fraction that no double is printed as, such as 1.10, and one too long for a decimal.
    FIXED = 128
    HUGE = 256
    # It is no value of the type that it was meant to take.
    MISFIT = 512


_NUMBER = r"-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?"
_FRACTION = r"\.(0|\d*[1-9])"
_SCIENTIFIC = rf"-?[1-9]({_FRACTION}[eE][-+]?|[eE][-+])\d{{1,3}}"
_NOT_FINITE = "('NaN', 'Infinity', '-Infinity', 'nan', 'inf', '-inf')"
_OF_FLOATS = Sign.WHOLE | Sign.BRIEF | Sign.NOISY | Sign.NOT_FINITE
_OF_DECIMALS = Sign.WHOLE | Sign.LONG | Sign.BRIEF | Sign.FIXED


class Scalar(NamedTuple):
    sql: str
    # Then it has MARK in front unless it was a string.
    is_json: bool

    def sign(self) -> str:
        text, matches = self._text, self._matches
        digits = rf"length(regexp_replace({text}, r'^[-0.]+|\.0$|[eE].*|\.', ''))"
        is_plain = matches(rf"-?(0|[1-9]\d{{0,18}}){_FRACTION}") + f" AND {digits} <= 17"
        is_long = matches(r".*\.\d{19,}") + f" OR {digits} >= 15 AND " + matches(r".*\.\d{3,}")
        is_extreme = f"{digits} >= 15 OR NOT " + matches(r".*[eE]\+?(0?\d|1[0-7])")
        cases = {
            f"{text} IN {_NOT_FINITE}": f"{Sign.NOT_FINITE:d}",
            f"NOT {self._is_bare}": f"{Sign.TEXT:d}",
            f"{self._is_literal} AND {text} IN ('true', 'false')": f"{Sign.BOOLEAN:d}",
            f"NOT {matches(_NUMBER)}": f"{Sign.TEXT:d}",
            matches(r"0|-?[1-9]\d{0,14}"): f"{Sign.WHOLE:d}",
            is_plain: f"if({is_long}, {Sign.NOISY:d}, {Sign.BRIEF:d})",
            matches(_SCIENTIFIC): f"if({is_extreme}, {Sign.NOISY:d}, {Sign.BRIEF:d})",
            self._round_trips("bigint"): f"{Sign.LONG:d}",
            matches(r"-?\d{1,19}\.\d{1,18}0*"): f"{Sign.FIXED:d}",
        }
        branches = " ".join(f"WHEN {test} THEN {sign}" for test, sign in cases.items())
        return f"CASE WHEN {self.sql} IS NULL THEN 0 {branches} ELSE {Sign.HUGE:d} END"

    def guessed(self, signs: Sign, allows_more_than_noise: bool) -> str:
        """In the type that all the values of its column have, if that loses nothing of any."""
        if not signs & ~(Sign.WHOLE | Sign.LONG):
            return self.cast(T.LongType())
        if not signs & ~_OF_FLOATS and signs & (Sign.BRIEF | Sign.NOISY):
            is_float = allows_more_than_noise or signs & (Sign.NOISY | Sign.NOT_FINITE)
            return self.cast(T.DoubleType() if is_float else PRINTED_FRACTION)
        if not self.is_json or not signs & ~(Sign.TEXT | Sign.NOT_FINITE):
            return self._text
        if signs == Sign.BOOLEAN:
            return self.cast(T.BooleanType())
        if not signs & ~_OF_DECIMALS:
            return self.cast(PRINTED_FRACTION)
        return f"""if({self._is_literal}, {self._text}, concat('"', {self.sql}, '"'))"""

    def fits(self, kind: T.DataType) -> str:
        """Whether it is a value of this type, to which a cast would lose nothing."""
        is_cast = f"{self.cast(kind)} IS NOT NULL"
        if isinstance(kind, (T.IntegralType, T.BooleanType)):
            return f"{self._is_bare} AND {self._round_trips(kind.simpleString())}"
        if isinstance(kind, T.DecimalType):
            has_more_digits = self._matches(rf".*\.\d{{{kind.scale},}}[1-9]\d*")
            is_number = f"{self._is_bare} AND {self._matches(_NUMBER)}"
            return f"{is_number} AND NOT {has_more_digits} AND {is_cast}"
        if isinstance(kind, T.FractionalType):
            return f"({self.sign()}) & {_OF_FLOATS:d} != 0"
        tests = {
            "string": "true",
            "date": self._round_trips("date"),
            "timestamp": f"length({self._text}) > 10 AND {is_cast}",
            "binary": self._matches(r"(?:[A-Za-z\d+/]{4})*+(?:[A-Za-z\d+/=]{4})?"),
        }
        test = tests.get(kind.typeName().removesuffix("_ntz"), "false")
        return f"NOT {self._is_literal} AND {test}"

    def cast(self, kind: T.DataType) -> str:
        if isinstance(kind, T.BinaryType):
            return f"unbase64({self._text})"
        is_scalar = isinstance(kind, T.AtomicType) and not isinstance(kind, T.StringType)
        return f"try_cast({self._text} AS {kind.simpleString()})" if is_scalar else self._text

    @property
    def _is_literal(self) -> str:
        return f"startswith({self.sql}, '{MARK}')" if self.is_json else "false"

    @property
    def _is_bare(self) -> str:
        """Whether it is written as a number would be."""
        return self._is_literal if self.is_json else "true"

    @property
    def _text(self) -> str:
        return f"replace({self.sql}, '{MARK}')" if self.is_json else self.sql

    def _matches(self, pattern: str) -> str:
        return rf"rlike({self._text}, r'^(?:{pattern})\z')"

    def _round_trips(self, kind: str) -> str:
        return f"string(try_cast({self._text} AS {kind})) <=> lower({self._text})"
