"""Text becomes the value that it plainly means, or its row is rejected."""

from datetime import date, datetime
from decimal import Decimal
from unittest.mock import patch

import pytest
from harness import VECTORS, column, json_lines
from pyspark.sql import functions as F

from stagewatch_runner.preprocess.profile import gather
from stagewatch_runner.preprocess.texts import text_name

REJECTED = object()


def shared(rule, parse, **settings):
    """The vectors of a column with these settings, which `init` is held to as well."""
    return {
        text: REJECTED if group["value"] is None else parse(group["value"])
        for group in VECTORS[rule]
        if settings.items() <= group.items()
        for text in (*group["texts"], *group.get("uninferred", []))
    }


COLUMNS = {
    "int": column("int", "int", decimalMark="point"),
    "long": column("long", "long"),
    "double": column("double", "double", decimalMark="point"),
    "comma": column("comma", "double", decimalMark="comma"),
    "decimal": column("decimal", "decimal"),
    "boolean": column("boolean", "boolean"),
    "date": column("date", "date"),
    "day_first": column("day_first", "date", dateOrder="dayFirst"),
    "timestamp": column("timestamp", "timestamp"),
    "us": column("us", "date", formats=["MM/dd/yyyy hh:mm:ss a", "M/d/yyyy 'at' H:mm"]),
    "money": column("money", "int", expr="translate(money, '$,', '')"),
    "string": column("string"),
}
CASES = {
    "int": {
        "1066": 1066,
        "1066.0": 1066,
        " -7\t": -7,
        "+007": 7,
        "NA": None,
        "  ": None,
        "1.000": 1,
        **dict.fromkeys(["1,000", "1 000", "1\u00a0000", "1\u202f000", "1'000", "$1,000.00"], 1000),
        **dict.fromkeys(["n/a", "Null", "#N/A", "\\N"], None),
        **dict.fromkeys(["1.5", "2147483648", "2,147,483,648", "0x10", "1e3", "1 2"], REJECTED),
    },
    "long": {
        "9007199254740993": 2**53 + 1,
        "9,007,199,254,740,993": 2**53 + 1,
        "9223372036854775808": REJECTED,
    },
    "double": {
        **shared("numbers", float, decimalMark="point"),
        "NULL": None,
        "1" + ",000" * 5000: REJECTED,
    },
    "comma": shared("numbers", float, decimalMark="comma"),
    "decimal": {
        "12.50": Decimal("12.5"),
        "(1,234,567,890,123,456,789.01)": Decimal("-1234567890123456789.01"),
        "-.123456789000": Decimal("-0.123456789"),
        **dict.fromkeys(["0.1234567891", "1" + "0" * 19, ".", "-"], REJECTED),
    },
    "boolean": {
        **dict.fromkeys(["1", "1.0", "1,0", "true", "TRUE"], True),
        **dict.fromkeys(["0", "0.0", "0,0", "False"], False),
        **dict.fromkeys(["2", "0.5", "maybe"], REJECTED),
    },
    "date": shared("dates", date.fromisoformat, type="date", dateOrder="monthFirst"),
    "day_first": shared("dates", date.fromisoformat, type="date", dateOrder="dayFirst"),
    "timestamp": shared("dates", datetime.fromisoformat, type="timestamp", dateOrder="monthFirst"),
    "us": {
        "03/01/2020 12:00:00 AM": date(2020, 3, 1),
        "11/6/2022 at 0:00": date(2022, 11, 6),
        **dict.fromkeys(["13/01/2020 12:00:00 AM", "2020-03-01"], REJECTED),
    },
    "money": {"$33,887": 33887, "$3.50": REJECTED},
    "string": {" padded ": " padded ", "NA": "NA", "007": "007", "": None},
}


@pytest.fixture(scope="module")
def outcomes(harness):
    """Each case is a row of its own, with only its column filled."""
    cases = [(name, text) for name, texts in CASES.items() for text in texts]
    rows = [
        [number, *(text if other == name else None for other in COLUMNS)]
        for number, (name, text) in enumerate(cases)
    ]
    # The cases share a column only to share a Spark job. A real one may not mix their currencies.
    with patch("stagewatch_runner.preprocess.ambiguities.refuse_mixed_currencies"):
        folder, _ = harness.preprocess([column("number", "int"), *COLUMNS.values()], rows)
    kept = harness.spark.read.parquet(str(folder / "parquet/plain")).collect()
    found = {cases[row.number]: row[cases[row.number][0]] for row in kept}
    for row in json_lines(*folder.glob("rejected/*.json")):
        name, text = cases[int(row["row"]["number"])]
        assert (row["column"], row["reason"]) == (name, "type")
        found[name, text] = REJECTED
    return found


@pytest.mark.parametrize("name", CASES)
def test_casts(outcomes, name):
    assert {text: outcomes[name, text] for text in CASES[name]} == CASES[name]


@pytest.mark.parametrize(("family", "kind"), [("number", "double"), ("date", "date")])
def test_what_a_value_shows_of_its_notation(spark, family, kind):
    expected = {
        text: [] if notation == "nothing" else [notation]
        for notation, texts in VECTORS["notations"][family].items()
        for text in texts
    }
    # Each in a file of its own name, since the profile is by file.
    texts = spark.createDataFrame([(text, text) for text in expected], ["_file", text_name(0)])
    rows = texts.withColumns({"_line": F.lit(2), "_delimiter": F.lit(";"), "_fault": F.lit(None)})
    found = gather(rows, [column("value", kind)]).columns[0].notations
    assert {text: list(found[text]) for text in expected} == expected
