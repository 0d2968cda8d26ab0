"""Each format and layout gives back the rows that went in."""

from collections import Counter
from datetime import date, datetime
from decimal import Decimal

import pytest
from harness import cell, sql

from stagewatch_runner.preprocess.stage import file_count
from stagewatch_runner.spark.formats import read_table, write_table

TEXTS = [
    None,
    "",
    " ",
    ' a "b", c\\',
    "l1\nl2",
    "l1\r\nl2",
    "cr\r",
    "#x",
    "\\N",
    "null",
    "é😀",
    '"',
]


def round_trip(harness, rows, schema, file_format, layout):
    frame = harness.spark.createDataFrame(rows, schema)
    uri = harness.new_path("table").as_uri()
    write_table(frame, uri, file_format, layout)
    read = read_table(harness.spark, uri, file_format, frame.schema, layout.get("bucket"))
    return Counter(map(tuple, read.collect()))


@pytest.mark.parametrize(
    ("file_format", "layout"),
    [
        ("avro", {}),
        ("parquet", {}),
        ("csv", {}),
        ("csv", {"bucket": {"by": ["text"], "count": 2}}),
    ],
)
def test_awkward_values_survive(harness, file_format, layout):
    others = (0.1 + 0.2, Decimal("1.000000001"), date(2023, 4, 1), datetime(2023, 4, 1, 1, 2, 3, 4))
    rows = [(text, *others) for text in TEXTS] + [(None,) * 5]
    schema = "text string, x double, d decimal(28,9), day date, time timestamp"
    assert round_trip(harness, rows, schema, file_format, layout) == Counter(rows)


def test_csv_of_one_column_keeps_its_nulls(harness):
    rows = [(text,) for text in TEXTS]
    assert round_trip(harness, rows, "text string", "csv", {}) == Counter(rows)


def test_a_repartitioned_layout_has_a_file_per_partition(harness):
    layout = {"name": "three", "repartition": {"by": ["n"], "count": 3}}
    columns = [{"name": "n", "type": "int", "required": True}]
    folder, marker = harness.preprocess(columns, [[n] for n in range(50)], layouts=[layout])
    assert [(each["layout"], each["files"]) for each in marker["stored"]] == [
        ("plain", 1),
        ("three", 3),
    ]
    files = folder.glob("parquet/three/part-*")
    assert marker["stored"][1]["bytes"] == sum(file.stat().st_size for file in files)


def test_a_bucketed_join_needs_no_exchange(harness, shop):
    join = sql("SELECT id, label FROM orders JOIN products USING (product)")
    conf = {"spark.sql.autoBroadcastJoinThreshold": "-1"}
    cells = [cell(layout, join, layout=layout, conf=conf) for layout in ("plain", "bucketed")]
    plain, bucketed = harness.fork(shop, harness.checked(cells)).values()
    assert plain["plan"]["exchanges"] == ["Exchange hashpartitioning(product, 2)"] * 2
    assert bucketed["plan"] == {
        "joins": ["SortMergeJoin"],
        "exchanges": [],
        "scans": ["Scan parquet orders (bucketed)", "Scan parquet products (bucketed)"],
    }


def test_large_datasets_get_enough_files():
    assert [file_count(rows) for rows in (0, 200_000, 3_000_000, 10**8)] == [1, 4, 12, 50]
