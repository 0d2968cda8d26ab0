"""Every ingested row is kept, a duplicate, or rejected under its first fault."""

import pytest
from harness import column, json_lines
from pyspark.sql import Row

from stagewatch_runner.errors import StageError
from stagewatch_runner.preprocess.rejections import Rejection, Tally

COLUMNS = [
    column("code", required=True, pattern=r"^[A-Z'\\]+$"),
    column("size", "int", min=1, max=9),
]
ROWS = [
    ["A", "1"],
    ["A", "1.0"],
    ["O'\\", "-"],
    ["B", "9"],
    None,
    [None, "x"],
    ["a", "x"],
    ["C", "x"],
    ["C", "0"],
    ["C", "10"],
]


def preprocess(harness, limit, **changes):
    clean = {"deduplicate": True, "maxRejectedPercent": limit}
    return harness.preprocess(COLUMNS, ROWS, clean=clean, nullValues=["-"], **changes)


@pytest.fixture(scope="module")
def cleaned(harness):
    raw = {"blankLines": 3, "repeatedHeaders": 2, "warnings": ["From ingest"]}
    return preprocess(harness, limit=60, marker=raw)


def test_rows_are_counted_by_their_first_fault(cleaned):
    assert cleaned[1]["account"] == {
        "read": 10,
        "kept": 3,
        "duplicates": 1,
        "rejected": {"malformed": 1, "null": 1, "pattern": 1, "type": 1, "range": 2},
        "rejectedByColumn": {"code": 2, "size": 3},
        "blankLines": 3,
        "repeatedHeaders": 2,
    }


def test_rejected_rows_are_kept_with_their_place(cleaned):
    rows = json_lines(*cleaned[0].glob("rejected/*.json"))
    assert sorted((row["file"], row["line"], row.get("column"), row["reason"]) for row in rows) == [
        ("data.csv", 6, None, "malformed"),
        ("data.csv", 7, "code", "null"),
        ("data.csv", 8, "code", "pattern"),
        ("data.csv", 9, "size", "type"),
        ("data.csv", 10, "size", "range"),
        ("data.csv", 11, "size", "range"),
    ]


def test_a_warning_gives_examples(cleaned):
    ours, from_ingest = cleaned[1]["warnings"]
    assert "2 range (size is outside 1 to 9), first at data.csv:10: '0'" in ours
    assert "data.csv:9: 'x'. See the column's type or expr, or csv.nullValues." in ours
    assert from_ingest == "From ingest"


@pytest.mark.parametrize(
    ("declared", "text", "remedy"),
    [
        (column("x", "double"), "5%", "expr: replace(x, '%', '') drops the percent sign"),
        (column("x", "int"), "1,5", "decimalMark, type or expr, or csv.nullValues"),
        (column("x", "date"), "Q1", "formats, type or expr, or csv.nullValues"),
    ],
)
def test_a_rejection_names_the_settings_that_may_settle_it(declared, text, remedy):
    tally = Tally(1, 0, [Rejection("type", "x", 1, Row(_file="a.csv", _line=2, text=text))])
    assert remedy in tally.describe({"name": "data", "columns": [declared]})


def test_a_published_output_stands(harness, cleaned):
    folder, marker = cleaned
    assert harness.preprocess(COLUMNS, [], output=str(folder))[1] == marker
    assert not harness.scratch.exists()


def test_too_many_rejections_fail_and_publish_nothing(harness):
    output = harness.new_path("clean")
    with pytest.raises(
        StageError, match=r"(?s)data: 6 of 10 rows.*data\.csv:9.*allows 59%.*kept in rejected/"
    ) as info:
        preprocess(harness, limit=59, output=str(output))
    assert (info.value.reason, info.value.retryable) == ("TooManyRejected", False)
    assert not output.exists()


def test_rows_lost_since_ingest_are_noticed(harness):
    with pytest.raises(StageError, match="ingest counted 1 rows, but its files hold 0"):
        harness.preprocess(COLUMNS, [], marker={"read": 1})


def test_a_dataset_may_be_empty(harness):
    folder, marker = harness.preprocess(COLUMNS, [], formats=["avro"])
    assert (marker["account"]["read"], marker["warnings"]) == (0, [])
    form = {"api": "sql", "file": "q.sql", "text": "SELECT count(size) AS n FROM data"}
    output = harness.query([{"name": "data", "folder": str(folder)}], form, format="avro")
    assert json_lines(output / "answer.jsonl") == [{"n": 0}]


@pytest.mark.parametrize(
    ("declared", "message"),
    [
        (column("x", pattern="[a"), "column x, pattern: .*Unclosed character class"),
        (column("x", expr="upper(y)"), "column x, expr: .*`y` cannot be resolved"),
        (column("x", "date", formats=["yyyy-bb"]), "column x, format yyyy-bb: "),
    ],
)
def test_a_faulty_declaration_names_its_column(harness, declared, message):
    with pytest.raises(StageError, match=message) as info:
        harness.preprocess([declared], [])
    assert not info.value.retryable
