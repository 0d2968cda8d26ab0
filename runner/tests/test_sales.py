"""The shipped study, against its stated totals and against plain Python."""

import sys
from collections import Counter

import pytest
from studies import Study, most_first, records

STUDY = Study("sales")
SPACES = [chr(code) for code in range(sys.maxunicode) if chr(code).isspace()]
EVERY_SPACE = "x".join(space for space in SPACES if space not in "\r\n")
TEXT = f'to be, or not\n\n  to  be,\t"To" \r\n{EVERY_SPACE}x\né 😀 \uffe0 a\u200bb'
EXPECTED = {
    "totals": [("P1", 4010), ("P2", 6340), ("P3", 7120)],
    "large-orders": [("P1", 1650), ("P2", 6340), ("P3", 5320)],
    "word-count": [
        ("x", len(SPACES) - 2),
        *[("be,", 2), ("to", 2)],
        *[(word, 1) for word in ('"To"', "a\u200bb", "not", "or", "é", "\uffe0", "😀")],
    ],
}


@pytest.fixture(scope="module")
def ten_rows(harness):
    text = harness.root / "text.txt"
    text.write_bytes(TEXT.encode())
    data = {"sales": [STUDY.folder / "ten-rows.csv"], "text": [text]}
    tables, _ = STUDY.load(harness, data, formats=["csv"])
    return tables


@pytest.mark.parametrize(("name", "variant", "api"), STUDY.forms)
def test_each_form_gives_the_stated_answer(harness, ten_rows, name, variant, api):
    answers = STUDY.answers(harness, ten_rows, name, variant, api, format="csv")
    assert answers == {name: EXPECTED[name]}


def test_generated_data_agrees_with_plain_python(harness):
    tables, accounts = STUDY.load(harness, rows=500)
    assert [account["kept"] for account in accounts.values()] == [500, 500]
    totals = Counter()
    for sale in records(STUDY.generate(harness, "sales", 500)):
        if int(sale["quantity"]) > 10:
            totals[sale["productid"]] += int(sale["quantity"]) * int(sale["unitprice"])
    words = most_first(" ".join(STUDY.generate(harness, "text", 500)).split(" "))
    assert len(totals) > 10 < words[0][1]
    assert STUDY.answers(harness, tables, "large-orders")["large-orders"] == sorted(totals.items())
    assert STUDY.answers(harness, tables, "word-count")["word-count"] == words
