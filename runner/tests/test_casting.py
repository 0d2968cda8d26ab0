"""Text becomes the value that it plainly means, or its row is rejected."""

from datetime import date, datetime
from decimal import Decimal

import pytest
from harness import column, json_lines

REJECTED = object()
APRIL = date(2023, 4, 1)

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
        "38445.0": 38445.0,
        "-1e-3": -0.001,
        ".5": 0.5,
        "NULL": None,
        "12,34,567.5": 1234567.5,
        **dict.fromkeys(["$5", "5 €", "R$ 5", "5US$", "CHF 5", "5 zł", "+₹5", "$    5.00"], 5),
        **dict.fromkeys(["-$5", "$-5", "\u22125", "(5)", "($5)", "$ (5)", "(5 €)", "(5) €"], -5),
        **dict.fromkeys(["1,5", "1f", "1d", "NaN", "Infinity", "1e999", "5%", "5 kg"], REJECTED),
        **dict.fromkeys(["$", "$5€", "$$5", "-$-5", "(-5)", "(5", "5)", "5-", "5$5"], REJECTED),
        **dict.fromkeys(["1,23", "0,123", "1234,567", "1,234 567", "1,234e3", ",123"], REJECTED),
        "1" + ",000" * 5000: REJECTED,
    },
    "comma": {
        **dict.fromkeys(["1234,5", "1.234,50 €", "1 234,5", "1,2345E+03"], 1234.5),
        "1.234": 1234,
        "1,234": 1.234,
        **dict.fromkeys(["1.5", "1,234.5", "1.02.024", "1'234.567", "1,234,567"], REJECTED),
    },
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
    "date": {
        **dict.fromkeys(["2023-04-01", "2023-04-01T00:00:00.000000"], date(2023, 4, 1)),
        "2023-04-01 23:30-08:00": date(2023, 4, 1),
        "1500-01-01": date(1500, 1, 1),
        **dict.fromkeys(["2023/4/1", "2023.04.01", "20230401", "2023-Apr-01"], APRIL),
        **dict.fromkeys(["1-Apr-2023", "1 April 2023", "01APR23", "Apr 1, 2023"], APRIL),
        **dict.fromkeys(["Saturday, April 1st, 2023", "45017", "45017.75", "45017,5"], APRIL),
        **dict.fromkeys(["4/1/2023", "04-01-23", "04/01/2023 11:00:00 PM -08:00"], APRIL),
        "12/31/49": date(2049, 12, 31),
        "12/31/50": date(1950, 12, 31),
        "2/29/2024": date(2024, 2, 29),
        **dict.fromkeys(["2023", "2023-02-30", "2023-04-01Tea", "Apr-23", "99999"], REJECTED),
        **dict.fromkeys(["2/29/2023", "31/4/2023", "13/13/2023", "4/1-2023", "4/1/202"], REJECTED),
        **dict.fromkeys(["1 Aprel 2023", "01042023", "4/1/2023|1|00", "13/1/2023 24:00"], REJECTED),
    },
    "day_first": {"1.4.2023": APRIL, "2023/4/1": APRIL, "4/13/2023": REJECTED},
    "timestamp": {
        "2023-04-01": datetime(2023, 4, 1),
        "2023-04-01 10:20:30.123456": datetime(2023, 4, 1, 10, 20, 30, 123456),
        "2023-04-01T10:20+02:00": datetime(2023, 4, 1, 8, 20),
        "03/21/2020 12:00:00 AM": datetime(2020, 3, 21),
        "3/1/2020, 12:05\u202fp.m.": datetime(2020, 3, 1, 12, 5),
        "11/6/2022 0:00": datetime(2022, 11, 6),
        "1 Apr 2023 3:05:09.25pm GMT+0530": datetime(2023, 4, 1, 9, 35, 9, 250000),
        "2023-04-01 10:20:30,123456 UTC": datetime(2023, 4, 1, 10, 20, 30, 123456),
        "45017.33333": datetime(2023, 4, 1, 8),
        "45017.9999999": datetime(2023, 4, 2),
        **dict.fromkeys(["4/1/2023 13:00 PM", "4/1/2023 0:30 AM", "4/1/2023 9:00 CST"], REJECTED),
        **dict.fromkeys(["10:20", "2023-04-01T10:20:30.1234567", "2023-04-01 25:00"], REJECTED),
    },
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
