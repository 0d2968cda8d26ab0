"""Numbers as people write them: grouped, with a decimal comma, a currency or brackets."""

from __future__ import annotations

from pyspark.sql import Column
from pyspark.sql import functions as F

from stagewatch_runner.preprocess import notations
from stagewatch_runner.preprocess.casting import PLAIN_NUMBER
from stagewatch_runner.preprocess.expressions import SPACE, let, matches, rewrite

_CODES = (
    "USD|EUR|GBP|JPY|CNY|INR|CHF|CAD|AUD|NZD|HKD|SGD|"
    "SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|KRW|RUB|TRY"
)
_CURRENCY = rf"(?:\p{{Sc}}|(?:US|R|AU?|CA?|NZ|HK|S|MX|NT)\$|kr|zł|Kč|{_CODES})"
# Where these lead an amount, a comma groups thousands.
_POINT_CURRENCY = r"[-+\u2212(]?(?:[$£¥₹]|US\$|USD|GBP).*"
_GAP = rf"{SPACE}{{0,32}}"
_PRICED = rf"([-+\u2212(]?){_CURRENCY}{_GAP}(.*)|(.*[\d)]){_GAP}{_CURRENCY}(\)?)"

# Stands for a point that groups, so that it is neither an Indian comma nor any other separator.
_GROUPING_POINT = "\x1f"
_SEPARATOR = rf"(?:[,'\u2019{_GROUPING_POINT}]|{SPACE})"
_DROPPED = f"){_GROUPING_POINT},'\u2019 \u00a0\u2009\u202f"
# Repeats are bounded, since Java's matcher recurses for each.
_GROUPED = rf"[1-9]\d{{0,2}}({_SEPARATOR})\d{{3}}(?:\1\d{{3}}){{0,12}}"
_INDIAN = r"[1-9]\d?(?:,\d\d){1,18},\d{3}"
_UNSIGNED = rf"(?:(?:{_GROUPED}|{_INDIAN})(?:\.\d+)?|(?![+-]){PLAIN_NUMBER})"
_AMOUNT = rf"(?:[-+\u2212]?(?!.*\))|\((?=.*\))){_UNSIGNED}\)?"
_AMBIGUOUS = r"[-+\u2212(]?[1-9]\d{0,2}[.,]\d{3}\)?"
# Cast as it is, with no evidence from other values.
EVIDENT_NUMBER = rf"(?!{_AMBIGUOUS}\z){PLAIN_NUMBER}"


def plain_number(text: Column, decimal_comma: Column) -> Column:
    """The text in the shape that the casts read, or null."""
    bare = without_currency(text)
    return F.when(~decimal_comma & matches(text, PLAIN_NUMBER), text).otherwise(
        let(
            F.when(decimal_comma, _from_comma(bare)).otherwise(bare),
            lambda amount: F.when(
                matches(amount, _AMOUNT), F.translate(amount, f"(\u2212{_DROPPED}", "--")
            ),
        )
    )


def number_notation(
    text: Column, bare: Column, is_plain: Column, is_whole: Column, delimiter: Column
) -> Column:
    """What the text says of the decimal mark, if anything. `bare` is it without its currency."""

    def shown(amount: Column, reading: str, stray: str) -> Column:
        has_fraction = is_whole & amount.rlike(r"\.0*[1-9]")
        return F.when(has_fraction, stray).otherwise(reading)

    def ambiguous(amount: Column) -> Column:
        groups = amount.contains(",") & (is_whole | matches(text, _POINT_CURRENCY))
        divides = amount.contains(".") & (amount == text) & ~is_whole & (delimiter == ",")
        return F.when(groups | divides, notations.LIKELY_POINT).otherwise(notations.EITHER)

    swapped = _from_comma(bare)
    return (
        F.when(matches(bare, _AMBIGUOUS), ambiguous(bare))
        .when(~bare.rlike(r"[.,]\d"), None)
        .when(
            is_plain | matches(bare, _AMOUNT), shown(bare, notations.POINT, notations.STRAY_POINT)
        )
        .when(matches(swapped, _AMOUNT), shown(swapped, notations.COMMA, notations.STRAY_COMMA))
    )


def currency_of(text: Column, bare: Column) -> Column:
    is_amount = matches(bare, _AMOUNT) | matches(_from_comma(bare), _AMOUNT)
    return F.when((bare != text) & is_amount, F.regexp_extract(text, _CURRENCY, 0))


def without_currency(text: Column) -> Column:
    return rewrite(text, _PRICED, "$1$2$3$4")


def _from_comma(amount: Column) -> Column:
    return F.translate(amount, ",.", f".{_GROUPING_POINT}")
