"""The shipped study, against plain Python and against its published answers."""

import math
import os
import re
import runpy
from collections import Counter
from pathlib import Path

import pytest
import yaml
from harness import cell, csv_rows, json_lines, python, sql

STUDY = Path(__file__).parents[2] / "manifests" / "disk-failures"
SPEC = yaml.safe_load((STUDY / "pipeline.yaml").read_text())["spec"]
COLUMNS = SPEC["datasets"][0]["columns"]
QUERIES = {query["name"]: query for query in SPEC["queries"]}
APIS = ["sql", "dataframe", "rdd"]


def generate(rows, seed=1):
    return list(
        runpy.run_path(str(STUDY / "generate.py"), run_name="__main__")["disks"](rows, seed)
    )


def declared_columns(lines):
    header, *rows = map(tuple, lines)
    sources = [column.get("from", [column["name"]]) for column in COLUMNS]
    places = [next(header.index(name) for name in names if name in header) for names in sources]
    return [
        [row[place] or None for place in places] if len(row) == len(header) else None
        for row in rows
        if row != header
    ]


def preprocess(harness, rows, formats=("parquet",)):
    clean = {"deduplicate": True, "maxRejectedPercent": 10}
    folder, marker = harness.preprocess(COLUMNS, rows, name="disks", clean=clean, formats=formats)
    return [{"name": "disks", "folder": str(folder)}], marker["account"]


def form_of(query, api):
    if api == "sql":
        return sql((STUDY / query["sqlFile"]).read_text(), query["sqlFile"])
    return python(query[api], api)


def answers(harness, tables, name, api):
    query = QUERIES[name]
    folder = harness.query(tables, form_of(query, api), code=str(STUDY), results=query["results"])
    files = {each["name"]: folder / f"{each['name']}.jsonl" for each in query["results"]}
    return {key: [tuple(row.values()) for row in json_lines(file)] for key, file in files.items()}


def plain_answers(rows):
    kept = {
        (day[:10], serial, model, int(failure), int(vault), float(hours))
        for day, serial, model, failure, vault, hours in filter(None, rows)
        if hours and re.fullmatch("[A-Z0-9 ]+", model) and re.fullmatch("[A-Z0-9_-]+", serial)
    }
    failed = [(day, model, vault) for day, _, model, failure, vault, _ in kept if failure]

    def top(keys):
        return sorted(Counter(keys).items(), key=lambda pair: (-pair[1], pair[0]))[:10]

    disks = {}
    for _, serial, _, failure, _, hours in kept:
        disks[serial] = tuple(map(max, disks.get(serial, (0, 0)), (failure, hours)))
    groups = {g: sorted(hours for f, hours in disks.values() if f == g) for g in (0, 1)}
    per_day = Counter((day, vault) for day, _, vault in failed)
    return {
        "query1": sorted((*key, count) for key, count in per_day.items() if count in (2, 3, 4)),
        "query2-1": top(model for _, model, _ in failed),
        "query2-2": [
            (vault, count, ",".join(sorted({m for _, m, v in failed if v == vault})))
            for vault, count in top(vault for _, _, vault in failed)
        ],
        "query3": [
            (group, h[0], *(h[math.ceil(p * len(h)) - 1] for p in (0.25, 0.5, 0.75, 1)), len(h))
            for group, h in groups.items()
            if h
        ],
    }


@pytest.fixture(scope="module")
def generated(harness):
    rows = declared_columns(generate(5000))
    tables, _ = preprocess(harness, rows, SPEC["formats"])
    return tables, plain_answers(rows)


@pytest.fixture(scope="module")
def real_files():
    if not os.environ.get("STAGEWATCH_REAL_DATA"):
        pytest.skip("STAGEWATCH_REAL_DATA does not name a folder with Backblaze's files")
    return Path(os.environ["STAGEWATCH_REAL_DATA"], "disks")


@pytest.mark.parametrize("api", APIS)
@pytest.mark.parametrize("name", QUERIES)
def test_each_form_agrees_with_plain_python(harness, generated, name, api):
    tables, expected = generated
    for result, rows in answers(harness, tables, name, api).items():
        assert rows
        assert rows == expected[result]


def test_the_benchmarks_cells_agree_across_apis_and_formats(harness, generated):
    tables, expected = generated
    query = QUERIES["query2"]
    cells = [
        cell(api, form_of(query, api), code=str(STUDY), results=query["results"], format=stored)
        for api, stored in [("rdd", "avro"), ("sql", "parquet")]
    ]
    rdd, by_sql = harness.fork(tables, harness.checked(cells)).values()
    assert rdd["answer"] == by_sql["answer"]
    assert rdd["answer"][0]["rows"] == len(expected["query2-1"])
    assert [each["name"] for each in by_sql["actions"]] == ["build", "query2-1", "query2-2"]
    # Both results come from the cached count, so the files are scanned once.
    assert by_sql["plan"]["scans"].count("Scan parquet disks") == 1


def test_the_generator_has_the_traits_of_the_real_file():
    header, *lines = generate(100_000)
    rows = [line for line in lines if line != header]
    assert len(rows) == 100_000 < len(lines)
    assert {len(row) for row in lines} == {39}
    assert 185 < sum(len(",".join(value or "" for value in row)) for row in rows) / len(rows) < 215
    assert len({row[0] for row in rows}) == 23
    assert len({row[1] for row in rows}) == pytest.approx(241_000 / 30, rel=0.03)
    assert 0 < len(rows) - len(set(rows)) < 50
    assert 0 < sum(row[2] != row[2].upper() for row in rows) < 2000
    assert 100 < sum(row[header.index("s9_power_on_hours")] is None for row in rows) < 250


def test_the_generator_follows_its_seed_at_any_size():
    assert generate(300, seed=1) == generate(300, seed=1) != generate(300, seed=2)
    for rows in (0, 1, 30):
        header, *lines = generate(rows)
        assert sum(line != header for line in lines) == rows


def test_the_real_failures_give_the_published_answers(harness, real_files):
    rows = declared_columns(csv_rows(real_files / "failures_267.csv"))
    tables, account = preprocess(harness, rows)
    assert (account["read"], account["kept"]) == (267, 265)
    assert account["rejectedByColumn"] == {"s9_power_on_hours": 2}

    ours = {}
    for name in QUERIES:
        ours |= answers(harness, tables, name, "sql")
    ours = {name: [list(map(str, row)) for row in rows] for name, rows in ours.items()}
    published = {name: csv_rows(real_files / "published" / f"{name}.csv")[1:] for name in ours}
    assert sorted(ours["query1"]) == sorted(published["query1"])
    assert sorted(ours["query2-1"]) == sorted(published["query2-1"])
    # The original left its lists unsorted, and broke the tie at rank 10 by chance.
    vaults = [[v, n, ",".join(sorted(models.split(",")))] for v, n, models in published["query2-2"]]
    assert ours["query2-2"][:9] == vaults[:9]
    assert ours["query2-2"][9][:2] == ["1033", "5"]
    assert ours["query3"] == published["query3"][1:]


def test_backblazes_own_layouts_work_together(harness, real_files):
    files = [real_files / f"drivestats_failures_2023Q{quarter}.csv" for quarter in (2, 3)]
    rows = [row for file in files for row in declared_columns(csv_rows(file))]
    tables, _ = preprocess(harness, rows)
    assert answers(harness, tables, "query3", "rdd")["query3"] == plain_answers(rows)["query3"]


def test_a_day_without_failures_gives_empty_results(harness, real_files):
    rows = declared_columns(csv_rows(real_files / "first_day_cut_off.csv"))
    tables, account = preprocess(harness, rows)
    assert account["rejected"]["malformed"] == 1
    assert answers(harness, tables, "query1", "sql") == {"query1": []}
    assert answers(harness, tables, "query2", "rdd") == {"query2-1": [], "query2-2": []}
