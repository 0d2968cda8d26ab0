"""A value with two readings is settled by evidence, or refused. It is never guessed."""

import calendar
import itertools
from datetime import date

import pytest
from harness import column
from locales import read_files
from pyspark.sql import functions as F

from stagewatch_runner.errors import StageError
from stagewatch_runner.preprocess.dates import date_notation

JAN_2, FEB_1, JAN_13 = date(2024, 1, 2), date(2024, 2, 1), date(2024, 1, 13)
COLUMNS = [
    column("x", "double"),
    column("n", "int"),
    column("day", "date"),
    column("due", "date"),
    column("kilo", "double", expr="try_cast(kilo AS int) / 1000"),
]
# A file's delimiter, and each of its rows with the values that it must give.
SETTLED = {
    "own.csv": (
        ";",
        ({"x": "1.234", "day": "01/02/2024"}, {"x": 1234, "day": FEB_1}),
        (
            {"x": "0,5", "day": "13/01/2024", "kilo": "1234"},
            {"x": 0.5, "day": JAN_13, "kilo": 1.234},
        ),
    ),
    "other-columns.csv": (
        "\t",
        ({"x": "0,5", "n": "1.000"}, {"x": 0.5, "n": 1000}),
        ({"day": "01/02/2024", "due": "1/13/2024"}, {"day": JAN_2, "due": JAN_13}),
    ),
    "other-files.csv": ("|", ({"x": "1,234", "day": "1/2/24"}, {"x": 1.234, "day": FEB_1})),
    "plain.csv": (",", ({"x": "1.234", "n": "33,887"}, {"x": 1.234, "n": 33887})),
    "priced.csv": (
        ",",
        ({"x": "$33,887", "day": "45293"}, {"x": 33887, "day": JAN_2}),
        ({"x": "$5", "day": "1/1/2024"}, {"x": 5, "day": date(2024, 1, 1)}),
    ),
    "whole.csv": (";", ({"n": "33,887"}, {"n": 33887})),
}


def cells(values):
    return [values.get(each["name"]) for each in COLUMNS]


@pytest.fixture(scope="module")
def settled(spark):
    files = {
        name: (delimiter, *(cells(texts) for texts, _ in rows))
        for name, (delimiter, *rows) in SETTLED.items()
    }
    return read_files(spark, COLUMNS, files)


@pytest.mark.parametrize("file", SETTLED)
def test_each_file_is_read_by_its_best_evidence(settled, file):
    assert settled[0][file] == [cells(values) for _, values in SETTLED[file][1:]]


def test_what_was_assumed_is_said(settled):
    borrowed, short_years, serials = settled[1]
    assert borrowed.splitlines()[1:] == [
        "- x: other-files.csv:2 was read with a decimal comma, like x at other-columns.csv:2",
        "- n: other-columns.csv:2 was read with a decimal comma, like x at other-columns.csv:2",
        "- n: whole.csv:2 was read with a decimal point, on a hint at whole.csv:2",
        "- day: other-columns.csv:3 was read with the month first, like due at other-columns.csv:3",
        "- day: other-files.csv:2 was read with the day first, like day at own.csv:3",
    ]
    assert "1950 to 2049" in short_years
    assert short_years.endswith("- day: first at other-files.csv:2")
    assert "1900 system" in serials
    assert serials.endswith("- day: first at priced.csv:2")


def test_a_column_of_several_currencies_is_refused_until_an_expr_settles_it(spark):
    files = {"f": (",", ["$5", "£1"], ["7", "£2"]), "g": (",", ["6 USD", "£3"])}
    other = column("b", "double")
    with pytest.raises(StageError) as info:
        read_files(spark, [column("a", "double"), other], files)
    assert info.value.reason == "MixedCurrencies"
    assert "column a: it has several currencies: $ at f:2, USD at g:2." in info.value.message
    bare = column("a", "double", expr="replace(a, ' USD', '')")
    assert read_files(spark, [bare, other], files)[0] == {"f": [[5, 1], [7, 2]], "g": [[6, 3]]}


def test_only_dates_that_exist_show_an_order(spark):
    def exists(year, month, day):
        return 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]

    notations = {(True, False): "monthFirst", (False, True): "dayFirst", (True, True): "either"}
    expected = {
        text: None if a == b else notations.get((exists(year, a, b), exists(year, b, a)))
        for a, b, year in itertools.product(range(33), range(33), (1900, 2000, 2023, 2024))
        for text in (f"{a}/{b}/{year}", f"{a:02}.{b:02}.{year} 9:30 PM")
    }
    texts = spark.range(1).select(F.explode(F.split(F.lit(";".join(expected)), ";")).alias("text"))
    assert dict(texts.select("text", date_notation(F.col("text"))).collect()) == expected


DATES = [column("a", "date"), column("b", "timestamp")]
DOUBLES = [column("a", "double"), column("b", "decimal")]
WHOLE = [column("a", "int")]
UNSURE_DATE = "'01/02/2024' at f:2 may have the day or the month first, and"
UNSURE = "at f:2 may have a decimal mark or thousands, and"
REFUSED = {
    "impossible dates and malformed rows are no evidence": (
        DATES,
        {"f": (",", ["01/02/2024", "3/4/2024"], ["31/02/2024"], ["13/01/2024", None, ...])},
        f"{UNSURE_DATE} no other value shows which.\nSet the column's dateOrder to dayFirst or "
        "monthFirst, or its formats. Values that contradict the setting are rejected.\n"
        "These columns need a setting too: b.",
    ),
    "both orders in one file": (
        DATES,
        {"f": (",", ["13/01/2024"], ["01/13/2024"])},
        "one file has two spellings: '13/01/2024' at f:2 suggests the day first but '01/13/2024' "
        "at f:3 suggests the month first.",
    ),
    "other files disagree": (
        DATES,
        {"f": (",", ["01/02/2024"]), "g": (",", ["13/1/2024"]), "h": (",", ["1/13/2024"])},
        f"{UNSURE_DATE} '13/1/2024' at g:2 suggests the day first but '1/13/2024' at h:2",
    ),
    "a quoted comma": (
        DOUBLES,
        {"f": (",", ["1,234"], ["12"])},
        f"'1,234' {UNSURE} no other value shows which.\nSet the column's decimalMark",
    ),
    "a point among semicolons": (DOUBLES, {"f": (";", ["1.234"])}, f"'1.234' {UNSURE} no other"),
    "a price": (DOUBLES, {"f": (",", ["€1.234"])}, f"'€1.234' {UNSURE} no other"),
    "a point in a whole number": (WHOLE, {"f": (",", ["1.000"])}, f"'1.000' {UNSURE} no other"),
    "a fraction among whole numbers": (
        WHOLE,
        {"f": (",", ["1,000"], ["1,5"])},
        f"'1,000' {UNSURE} '1,000' at f:2 suggests a decimal point but '1,5' at f:3",
    ),
    "another column contradicts the delimiter": (
        DOUBLES,
        {"f": (",", ["1.234", "1,5"])},
        f"'1.234' {UNSURE} '1.234' at f:2 suggests a decimal point but '1,5' in column b at f:2",
    ),
    "a like file contradicts the delimiter": (
        DOUBLES,
        {"f": (",", ["1.234"]), "g": (",", ["1,5"])},
        f"'1.234' {UNSURE} '1.234' at f:2 suggests a decimal point but '1,5' at g:2",
    ),
    "an expr borrows from no other column": (
        [column("a", "double", expr="replace(a, ',', '.')"), column("b", "double")],
        {"f": (";", ["1,234", "1,5"])},
        f"'1.234' {UNSURE} no other",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_nothing_decides_is_refused(spark, case):
    columns, files, message = REFUSED[case]
    with pytest.raises(StageError) as info:
        read_files(spark, columns, files)
    assert info.value.message.startswith(f"Dataset data, column a: {message}")
    reason = "AmbiguousDate" if columns is DATES else "AmbiguousNumber"
    assert (info.value.reason, info.value.retryable) == (reason, False)
