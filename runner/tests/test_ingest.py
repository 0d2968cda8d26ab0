"""The ingest stage of `engine: spark`, with the real reader."""

import gzip
import zipfile

import pytest
from harness import column

from stagewatch_runner.errors import StageError

COLUMNS = [column("id", required=True), column("name")]


def rows_of(harness, output):
    frame = harness.spark.read.format("avro").load(output)
    return sorted(map(tuple, frame.select("id", "name", "_file", "_line", "_fault").collect()))


def test_reads_every_file_of_a_folder_by_its_own_rules(harness):
    folder = harness.new_path("upload")
    (folder / "deep [1]").mkdir(parents=True)
    (folder / "_stagewatch.json").write_text("{}")
    (folder / "_a.csv").write_text("id,name\n1,Ann\n\nid,name\n2")
    (folder / "deep [1]/b %41.gz").write_bytes(gzip.compress("Name;ID\rZoë;3\r".encode("utf-16")))
    with zipfile.ZipFile(folder / "c.zip", "w") as archive:
        archive.writestr("day.csv", "id\n4\n")

    output, marker = harness.ingest(folder, COLUMNS)

    assert rows_of(harness, output) == [
        ("1", "Ann", "_a.csv", 2, None),
        ("2", None, "_a.csv", 5, "malformed"),
        ("3", "Zoë", "deep [1]/b %41.gz", 2, None),
        ("4", None, "c.zip/day.csv", 2, None),
    ]
    assert [marker[key] for key in ("files", "read", "blankLines", "repeatedHeaders")] == [
        3,
        4,
        1,
        1,
    ]
    assert ["c.zip/day.csv: column name is missing" in each for each in marker["warnings"]] == [
        True
    ]


def test_a_missing_column_is_found_before_any_file_is_read_through(harness):
    folder = harness.new_path("upload")
    folder.mkdir()
    (folder / "a.csv").write_text("id\n" + "1\n" * 50_000 + '"never\nclosed\n')
    (folder / "b.csv").write_text("idd,name\n1,Ann\n")
    with pytest.raises(StageError, match=r'^dataset data: b\.csv: .*nearest is "idd"') as raised:
        harness.ingest(folder, COLUMNS)
    assert (raised.value.reason, raised.value.retryable) == ("MissingColumn", False)

    (folder / "b.csv").unlink()
    with pytest.raises(StageError, match=r"a\.csv, line 50002") as raised:
        harness.ingest(folder, COLUMNS)
    assert raised.value.reason == "BadQuotes"
