"""Text becomes the value that it plainly means, or its row is rejected."""

from datetime import date, datetime
from decimal import Decimal

import pytest
from harness import column, json_lines

REJECTED = object()

COLUMNS = {
    "int": column("int", "int"),
    "long": column("long", "long"),
    "double": column("double", "double"),
    "decimal": column("decimal", "decimal"),
    "boolean": column("boolean", "boolean"),
    "date": column("date", "date"),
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
        **dict.fromkeys(["1.5", "1.000", "1,000", "2147483648", "0x10", "1e3", "1 2"], REJECTED),
    },
    "long": {"9007199254740993": 2**53 + 1, "9223372036854775808": REJECTED},
    "double": {
        "38445.0": 38445.0,
        "-1e-3": -0.001,
        ".5": 0.5,
        "NULL": None,
        **dict.fromkeys(["1,5", "1f", "1d", "NaN", "Infinity", "1e999", "$3"], REJECTED),
    },
    "decimal": {
        "12.50": Decimal("12.5"),
        "-.123456789000": Decimal("-0.123456789"),
        **dict.fromkeys(["0.1234567891", "1" + "0" * 19, ".", "-"], REJECTED),
    },
    "boolean": {
        **dict.fromkeys(["1", "1.0", "true", "TRUE"], True),
        **dict.fromkeys(["0", "0.0", "False"], False),
        **dict.fromkeys(["2", "0.5", "maybe"], REJECTED),
    },
    "date": {
        **dict.fromkeys(["2023-04-01", "2023-04-01T00:00:00.000000"], date(2023, 4, 1)),
        "2023-04-01 23:30-08:00": date(2023, 4, 1),
        "1500-01-01": date(1500, 1, 1),
        **dict.fromkeys(["2023", "2023-02-30", "04/01/2023", "2023-04-01Tea"], REJECTED),
    },
    "timestamp": {
        "2023-04-01": datetime(2023, 4, 1),
        "2023-04-01 10:20:30.123456": datetime(2023, 4, 1, 10, 20, 30, 123456),
        "2023-04-01T10:20+02:00": datetime(2023, 4, 1, 8, 20),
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
