"""The shipped study, against plain Python, on real and on generated files."""

import re
import shutil

import pytest
from plain_crime import plain_answers
from studies import Study, file_records, nearly, real_files, records

from stagewatch_runner.errors import StageError

pytestmark = pytest.mark.slow

STUDY = Study("la-crime")
ROWS = 6000
LOOKUPS = {"stations": "stations.csv", "income": "income_2015.csv", "geocodes": "geocodes.csv"}
STREET_CRIMES = {"crimes_1026.csv": 302, "crimes_resaved_1000.csv": 259}


def check(answers, expected):
    for name, rows in answers.items():
        assert rows
        assert rows == nearly(expected[name])


@pytest.fixture(scope="module")
def real(harness):
    """Both spellings of the crimes, as one dataset."""
    folder = real_files("crime")
    data = {name: [folder / file] for name, file in LOOKUPS.items()}
    data["crimes"] = [folder / file for file in STREET_CRIMES]
    tables, accounts = STUDY.load(harness, data)
    texts = {name: file_records(*files) for name, files in data.items()}
    return tables, accounts, plain_answers(**texts, year=2020)


@pytest.fixture(scope="module")
def generated(harness):
    tables, accounts = STUDY.load(harness, rows=ROWS)
    sizes = {"crimes": ROWS, "geocodes": ROWS, "stations": 21, "income": 284}
    assert {name: account["kept"] for name, account in accounts.items()} == sizes
    return tables, {name: records(STUDY.generate(harness, name, n)) for name, n in sizes.items()}


@pytest.mark.parametrize(("name", "variant", "api"), STUDY.forms)
def test_each_form_agrees_with_plain_python_on_the_real_files(harness, real, name, variant, api):
    tables, _, expected = real
    check(STUDY.answers(harness, tables, name, variant, api, params={"year": "2020"}), expected)


def test_every_real_row_is_kept(real):
    _, accounts, _ = real
    assert {name: (each["read"], each["kept"]) for name, each in accounts.items()} == {
        "crimes": (2026, 2026),
        "stations": (21, 21),
        "income": (284, 284),
        "geocodes": (37_781, 37_781),
    }


@pytest.mark.parametrize("file", STREET_CRIMES)
def test_each_real_file_alone_has_its_street_crimes(harness, file):
    tables, _ = STUDY.load(harness, {"crimes": [real_files("crime") / file]}, only=["crimes"])
    parts = STUDY.answers(harness, tables, "query2")["query2"]
    assert sum(total for _, total in parts) == STREET_CRIMES[file]


def test_stations_in_feet_are_refused(harness):
    data = {"stations": [real_files("crime") / "stations_state_plane.csv"]}
    with pytest.raises(StageError, match="longitude is outside -180 to 180") as refusal:
        STUDY.load(harness, data, only=["stations"])
    assert "stations_state_plane.csv" in refusal.value.message


def test_generated_data_agrees_with_plain_python(harness, generated):
    tables, texts = generated
    expected = plain_answers(**texts, year=2015)
    for name in STUDY.queries:
        check(STUDY.answers(harness, tables, name), expected)


def test_query3_breaks_ties_of_income_by_zip(harness, generated):
    tables, texts = generated
    file = harness.root / "equal_incomes.csv"
    lines = [f"{row['zipcode']},50000\n" for row in texts["income"]]
    file.write_text("".join(["Zip Code,Estimated Median Income\n", *lines]))
    equal, _ = STUDY.load(harness, {"income": [file]}, only=["income"])
    tables = [table for table in tables if table["name"] != "income"] + equal
    expected = plain_answers(**texts | {"income": file_records(file)}, year=2015)
    for api in ("sql", "dataframe"):
        check(STUDY.answers(harness, tables, "query3", api=api), expected)


def test_the_generators_have_the_traits_of_the_real_files(harness):
    header, *rows = STUDY.generate(harness, "crimes", 5000)
    assert (len(header), header[4]) == (28, "AREA ")
    assert 240 < sum(len(",".join(str(cell or "") for cell in row)) for row in rows) / 5000 < 280
    crimes = records([header, *rows])
    assert all(re.fullmatch(r"\d\d/\d\d/20\d\d 12:00:00 AM", c["daterptd"]) for c in crimes)
    assert 0 < sum((c["lat"], c["lon"]) == ("0", "0") for c in crimes) < 30
    assert all({"", "X"} < {c[key] for c in crimes} for key in ("victsex", "victdescent"))
    geocodes = records(STUDY.generate(harness, "geocodes"))
    spellings = {re.sub(r"\d", "9", row["zipcode"]) for row in geocodes}
    assert spellings > {"99999", "", "99999-9999", "99999; 99999"}
    places = {(row["lat"], row["lon"]) for row in geocodes}
    assert len(places) == len(geocodes)
    assert 0.7 < sum((c["lat"], c["lon"]) in places for c in crimes) / 5000 < 0.9


@pytest.mark.parametrize(
    ("name", "join", "operators"),
    [
        ("query3", "broadcast", {"BroadcastHashJoin"}),
        ("query3", "merge", {"SortMergeJoin"}),
        ("query3", "shuffle_hash", {"ShuffledHashJoin"}),
        ("query4-assigned", "shuffle_replicate_nl", {"CartesianProduct"}),
        ("query4-nearest", "broadcast", {"BroadcastNestedLoopJoin"}),
    ],
)
def test_each_join_strategy_shows_its_operator(harness, generated, name, join, operators):
    samples = STUDY.measure(harness, generated[0], name, join=join)
    assert (samples["outcome"], set(samples["plan"]["joins"])) == ("Measured", operators)


@pytest.mark.parametrize(("join", "api"), [("merge", "sql"), ("shuffle_hash", "dataframe")])
def test_merge_and_hash_hints_do_not_apply_to_the_cross_join(harness, generated, join, api):
    samples = STUDY.measure(harness, generated[0], "query4-nearest", api=api, join=join)
    assert samples["outcome"] == "NotApplicable"
    assert samples["reason"].startswith(f"Spark ignored the {join} hint on stations")


def repeated(harness, table, times):
    folder = shutil.copytree(table["folder"], harness.new_path("repeated"))
    (file,) = folder.glob("parquet/plain/*.parquet")
    for number in range(1, times):
        shutil.copy(file, file.with_name(f"copy-{number}.parquet"))
    return table | {"folder": str(folder)}


def test_the_nested_loop_join_of_query3_times_out(harness, generated):
    # Some 20 billion pairs: minutes of work.
    times = {"crimes": 30, "geocodes": 30}
    tables = [repeated(harness, table, times.get(table["name"], 1)) for table in generated[0]]
    samples = STUDY.measure(harness, tables, "query3", join="shuffle_replicate_nl", timeout=1.5)
    assert samples["outcome"] == "TimedOut"
