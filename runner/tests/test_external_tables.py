"""Tables that are read in place: what is pinned, what is read, and what a change does."""

import shutil

import pytest
from harness import cell, column, json_lines, python, result, sql

from stagewatch_runner.errors import StageError

FORMATS = ("parquet", "avro", "orc", "json")
COUNT = sql("SELECT count(*) AS n FROM events")


@pytest.fixture(scope="module")
def originals(harness):
    frame = harness.spark.sql(
        "SELECT id, id % 3 AS day, named_struct('tags', array(id, 7)) AS detail "
        "FROM range(0, 30, 1, 1)"
    )
    folder = harness.new_path("originals")
    for file_format in FORMATS:
        frame.write.partitionBy("day").format(file_format).save(str(folder / file_format))
    return folder


@pytest.fixture
def table(harness, originals):
    return shutil.copytree(originals / "parquet", harness.new_path("lake") / "all events")


def answer(harness, pinned, form=COUNT):
    return json_lines(harness.query([pinned], form) / "answer.jsonl")


def refusal(action):
    with pytest.raises(StageError) as caught:
        action()
    return caught.value.reason, str(caught.value)


@pytest.mark.parametrize("file_format", FORMATS)
def test_nested_types_and_partitions_are_kept(harness, originals, file_format):
    pinned = harness.pin("events", originals / file_format, where="day = 1")
    form = sql("SELECT day, detail FROM events WHERE id < 3")
    assert answer(harness, pinned, form) == [{"day": 1, "detail": {"tags": [1, 7]}}]


def test_where_prunes_partitions(harness, table):
    for other in table.glob("day=[02]/*.parquet"):
        shutil.copy(other, other.with_name(f"z-{other.name}"))
    pinned = harness.pin("events", table, where="day = 1")
    samples = harness.fork([pinned], [cell("a", sql("SELECT sum(id) FROM events"))])["a"]
    assert samples["recordsRead"] == [10]


def test_files_that_arrive_later_are_not_read(harness, table):
    pinned = harness.pin("events", table)
    shutil.copytree(table / "day=0", table / "day=9")
    assert answer(harness, pinned, sql("SELECT count(*) n, max(day) d FROM events")) == [
        {"n": 30, "d": 2}
    ]
    assert answer(harness, harness.pin("events", table)) == [{"n": 40}]


def test_a_pin_is_the_same_until_the_files_or_the_slice_change(harness, table):
    first = harness.pin("events", table)
    (table / "_SUCCESS").write_text("again")
    assert harness.pin("events", table) == first
    assert harness.pin("events", table, where="day = 1") != first
    next(table.glob("day=0/*.parquet")).touch()
    assert harness.pin("events", table) != first


@pytest.mark.parametrize(("change", "word"), [("touch", "rewritten"), ("unlink", "removed")])
def test_a_changed_file_fails_and_is_named(harness, table, change, word):
    pinned = harness.pin("events", table)
    file = next(table.glob("day=1/*.parquet"))
    getattr(file, change)()
    reason, message = refusal(lambda: answer(harness, pinned))
    assert reason == "SourceChanged"
    assert f"day=1/{file.name} was {word}" in message


def test_a_change_in_mid_fork_voids_its_timings(harness, table):
    code = harness.code(
        job="""
        from pathlib import Path

        def f(spark, tables, params):
            Path(params["file"]).touch()
            return tables["events"].select("id")
        """
    )
    params = {"file": str(next(table.glob("day=1/*.parquet")))}
    cells = [cell("a", python("job:f"), code=code, params=params)]
    pinned = harness.pin("events", table)
    assert refusal(lambda: harness.fork([pinned], cells))[0] == "SourceChanged"


@pytest.mark.parametrize(
    ("stray", "reason", "words"),
    [
        ("_delta_log/0.json", "SourceUnsupported", "Delta Lake"),
        ("metadata/v1.metadata.json", "SourceUnsupported", "Iceberg"),
        ("day=1/notes.csv", "WrongFormat", "day=1/notes.csv is no parquet file"),
    ],
)
def test_what_is_no_plain_table_is_refused(harness, table, stray, reason, words):
    (table / stray).parent.mkdir(exist_ok=True)
    (table / stray).write_text("{}")
    found, message = refusal(lambda: harness.pin("events", table))
    assert (found, words in message) == (reason, True)


@pytest.mark.parametrize(
    ("sign", "words"),
    [("_delta_log/0.json", "format: delta"), ("metadata/v1.metadata.json", "format: iceberg")],
)
@pytest.mark.parametrize("part", ["all events/day=1", "*/day=1"])
def test_a_folder_inside_a_table_is_refused_with_the_table(harness, table, sign, words, part):
    (table / sign).parent.mkdir()
    (table / sign).write_text("{}")
    _, message = refusal(lambda: harness.pin("events", table.parent / part))
    assert f"{table} is a table of" in message
    assert words in message


def test_folders_that_are_no_partitions_are_read_too(harness, table):
    [first] = table.glob("day=0/*.parquet")
    first.rename(table / first.name)
    for day in range(3):
        (table / f"day={day}").rename(table / f"batch{day}")
    assert harness.spark.read.parquet(str(table)).count() == 10
    assert answer(harness, harness.pin("events", table)) == [{"n": 30}]


def test_a_glob_takes_the_folders_that_fit(harness, table):
    shutil.copytree(table / "day=0", table / "day=10")
    pinned = harness.pin("events", table / "day=1*")
    form = sql("SELECT day, count(*) n FROM events GROUP BY day ORDER BY day")
    assert answer(harness, pinned, form) == [{"day": 1, "n": 10}, {"day": 10, "n": 10}]


def test_a_line_that_is_no_json_is_not_read_as_nulls(harness):
    file = harness.new_path("events").with_suffix(".jsonl")
    file.write_text('{"id": 1}\n{"id": \n')
    assert refusal(lambda: answer(harness, harness.pin("events", file)))[0] == "SourceUnreadable"


def test_an_iceberg_folder_with_rival_commits_is_not_guessed_at(harness, table):
    (table / "metadata").mkdir()
    for name in ("00000-a", "00001-b", "00001-c"):
        (table / f"metadata/{name}.metadata.json").write_text('{"snapshots": []}')
    _, message = refusal(lambda: harness.pin("events", table, format="iceberg"))
    assert "only its catalog knows" in message
    chosen = table / "metadata/00001-b.metadata.json"
    _, message = refusal(lambda: harness.pin("events", chosen, format="iceberg", version="7"))
    assert "has no version 7" in message


def test_a_missing_table_and_a_bad_where_name_their_dataset(harness, table):
    reason, message = refusal(lambda: harness.pin("events", table / "nowhere"))
    assert (reason, message.startswith("dataset events:")) == ("SourceNotFound", True)
    reason, message = refusal(lambda: answer(harness, harness.pin("events", table, where="dy = 1")))
    assert (reason, "source.external.where" in message) == ("InvalidWhere", True)


def test_a_cached_cell_leaves_the_next_one_uncached(harness, table):
    form = sql("SELECT sum(id) FROM events")
    cells = [cell("cached", form, cache="memory"), cell("plain", form)]
    samples = harness.fork([harness.pin("events", table)], harness.checked(cells))
    assert samples["plain"]["recordsRead"] == [30]
    assert samples["cached"]["recordsRead"] != [30]


def test_csv_is_ingested_from_its_pinned_files_alone(harness):
    folder = harness.new_path("csv")
    folder.mkdir()
    (folder / "a b.csv").write_text("id\n1\n2\n")
    pinned = harness.pin("data", folder, format="csv")
    (folder / "late.csv").write_text("id\n3\n")
    _, marker = harness.ingest(pinned["folder"], [column("id")])
    assert (marker["files"], marker["read"]) == (1, 2)


def test_each_trial_writes_partitions_to_a_new_folder_and_removes_it(harness, table, monkeypatch):
    written = {}
    remove = harness.context.storage.remove

    def noting(path):
        if "/sink/" in path:
            sink = harness.scratch / "sink" / path.rpartition("/")[2]
            written[path] = sorted(each.name for each in sink.glob("*/day=*"))
        remove(path)

    monkeypatch.setattr(harness.context.storage, "remove", noting)
    results = [result() | {"partitionBy": ["day"]}]
    cells = [cell("a", sql("SELECT * FROM events"), sink="parquet", results=results)]
    harness.fork([harness.pin("events", table)], cells, repetitions=2, trialTimeoutSeconds=0)
    assert list(written.values()) == [["day=0", "day=1", "day=2"]] * 2
    assert not list(harness.scratch.glob("sink/*"))


def test_a_large_output_is_kept_as_parquet_alone(harness, table, monkeypatch):
    monkeypatch.setattr("stagewatch_runner.queries.stage.MAX_SPELLED_ROWS", 29)
    output = harness.query([harness.pin("events", table)], sql("TABLE events"), sink="parquet")
    assert harness.spark.read.parquet(str(output / "answer.parquet")).count() == 30
    assert not (output / "answer.jsonl").exists()
