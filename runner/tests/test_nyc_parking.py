"""The shipped study, against plain Python, and the plan evidence of each technique."""

from collections import Counter, defaultdict
from datetime import datetime
from itertools import product
from statistics import fmean

import pytest
from studies import Study, file_records, most_first, nearly, real_files, records

pytestmark = pytest.mark.slow

STUDY = Study("nyc-parking")
YEARS = ("violations_2015", "violations_2016")
FILE_SCANS = [f"Scan parquet {year}" for year in YEARS]


def typed(ticket):
    def text(key):
        return None if ticket[key] in ("", "NA") else ticket[key]

    return (
        *(int(ticket["summonsnumber"]), text("plateid"), text("registrationstate")),
        *(text("platetype"), f"{datetime.strptime(ticket['issuedate'], '%m/%d/%Y'):%Y-%m-%d}"),
        *(int(ticket["violationcode"]), text("vehiclemake"), int(ticket["vehicleyear"])),
    )


def plain_answers(earlier, later, plate_types):
    both = earlier + later
    category = {row["platetype"]: row["category"] for row in plate_types}
    years = defaultdict(list)
    for ticket in both:
        years[ticket["platetype"]] += [year] if (year := int(ticket["vehicleyear"])) else []
    commercial = [[t for t in year if t["platetype"] == "COM"] for year in (earlier, later)]
    distinct = [{int(t["summonsnumber"]) for t in year} for year in commercial]
    of_2001 = [
        [int(t["summonsnumber"]) for t in year if t["vehicleyear"] == "2001"] for year in commercial
    ]
    unordered = {
        "com-join": product(*distinct),
        "bucketed-join": product(*of_2001),
        **{
            f"state-{state.lower()}": [typed(t) for t in both if t["registrationstate"] == state]
            for state in ("NY", "NJ", "CT", "AZ")
        },
    }
    by_type = most_first(ticket["platetype"] for ticket in both)
    by_category = most_first(category.get(ticket["platetype"]) for ticket in both)
    return {
        **dict.fromkeys(("plate-counts", "summary-counts"), by_type),
        **dict.fromkeys(("lookup-join", "skewed-join"), by_category),
        "summary-years": nearly((k, fmean(y) if y else None) for k, y in sorted(years.items())),
        "repeat-offenders": repeat_offenders(earlier, later),
        **{name: sorted(rows, key=repr) for name, rows in unordered.items()},
    }


def repeat_offenders(*years):
    earlier, later = codes = defaultdict(Counter), defaultdict(Counter)
    for tickets, by_vehicle in zip(years, codes):
        for ticket in tickets:
            by_vehicle[ticket["plateid"], ticket["registrationstate"]][ticket["violationcode"]] += 1
    repeats = [
        (*vehicle, sum(count * later[vehicle][code] for code, count in earlier[vehicle].items()))
        for vehicle in sorted(earlier.keys() & later.keys())
    ]
    return sorted(repeats, key=lambda row: -row[2])[:10]


def check(answers, expected):
    for name, rows in answers.items():
        assert rows
        assert rows == expected[name]


@pytest.fixture(scope="module")
def plate_types(harness):
    return records(STUDY.generate(harness, "plate_types"))


@pytest.fixture(scope="module")
def real(harness, plate_types):
    files = {year: real_files("parking") / f"{year}.csv" for year in YEARS}
    tables, accounts = STUDY.load(harness, {year: [file] for year, file in files.items()})
    assert [accounts[year]["kept"] for year in YEARS] == [1200, 1200]
    return tables, plain_answers(*map(file_records, files.values()), plate_types)


@pytest.fixture(scope="module")
def generated(harness):
    layouts = ("year_partitions_16", "year_buckets_4", "plate_buckets_8")
    tables, accounts = STUDY.load(harness, rows=1500, layouts=layouts)
    assert [account["kept"] for account in accounts.values()] == [1500, 1500, 87]
    return tables


@pytest.mark.parametrize(("name", "variant", "api"), STUDY.forms)
def test_each_form_agrees_with_plain_python_on_the_real_files(harness, real, name, variant, api):
    tables, expected = real
    answers = STUDY.answers(harness, tables, name, variant, api)
    check(answers, expected)
    if name == "com-join":
        assert [len(set(side)) for side in zip(*answers[name])] == [219, 235]
    if name == "lookup-join":
        assert None not in dict(answers[name]), "The lookup lacks a real plate type."


def test_generated_data_agrees_with_plain_python(harness, generated, plate_types):
    years = [records(STUDY.generate(harness, year)) for year in YEARS]
    expected = plain_answers(*years, plate_types)
    # The CLI does not fetch a larger result.
    assert len(expected["com-join"]) < 100_000
    assert all(expected.values())
    # Unlike the real samples, these have repeated tickets, and vehicles with several.
    for name in ("bucketed-join", "repeat-offenders", "lookup-join"):
        check(STUDY.answers(harness, generated, name), expected)


def test_the_generators_have_the_traits_of_the_real_files(harness, plate_types):
    published, from_r = (STUDY.generate(harness, year, 10_000) for year in YEARS)
    assert (published[0][3], {len(row) for row in published}) == ("Plate Type", {51})
    assert (from_r[0][0], from_r[0][4], from_r[1][-1]) == ("", "Plate.Type", "NA")
    types = Counter(ticket["platetype"] for ticket in records(published))
    assert [types["PAS"], types["COM"]] == pytest.approx([7200, 1900], rel=0.1)
    assert len(types) > 50
    assert types.keys() <= {row["platetype"] for row in plate_types}
    assert 0 < len(published) - len(set(published)) < 100


def plan(harness, tables, *query, **axes):
    samples = STUDY.measure(harness, tables, *query, **axes)
    assert samples["outcome"] == "Measured"
    return samples["plan"]


@pytest.mark.parametrize(
    ("name", "api", "layout", "exchanges"),
    [
        ("bucketed-join", "sql", "plain", 2),
        ("bucketed-join", "sql", "year_partitions_16", 2),
        ("bucketed-join", "sql", "year_buckets_4", 0),
        ("bucketed-join", "dataframe", "year_buckets_4", 0),
        ("repeat-offenders", "sql", "plain", 2),
        ("repeat-offenders", "sql", "plate_buckets_8", 0),
        ("repeat-offenders", "dataframe", "plate_buckets_8", 0),
    ],
)
def test_only_buckets_take_the_exchanges_out(harness, generated, name, api, layout, exchanges):
    evidence = plan(harness, generated, name, api=api, layout=layout)
    assert (evidence["joins"], len(evidence["exchanges"])) == (["SortMergeJoin"], exchanges)


@pytest.mark.parametrize(
    ("name", "join", "operator"),
    [
        ("lookup-join", "auto", "BroadcastHashJoin"),
        ("lookup-join", "merge", "SortMergeJoin"),
        ("com-join", "broadcast", "BroadcastHashJoin"),
        ("com-join", "merge", "SortMergeJoin"),
    ],
)
def test_each_join_shows_its_operator(harness, generated, name, join, operator):
    assert plan(harness, generated, name, join=join)["joins"] == [operator]


@pytest.mark.parametrize(
    ("variant", "api", "scans"),
    [("uncached", "sql", 2), ("cached", "sql", 1), ("cached", "dataframe", 1)],
)
def test_a_cached_frame_is_scanned_from_files_once(harness, generated, variant, scans, api):
    counts = Counter(plan(harness, generated, "summaries", variant, api)["scans"])
    assert [counts[scan] for scan in FILE_SCANS] == [scans, scans]


def test_the_split_of_cached_tables_scans_no_file(harness, generated):
    samples = STUDY.measure(harness, generated, "state-split", cache="memory_and_disk")
    assert samples["plan"]["scans"] == [f"InMemoryTableScan {year}" for year in YEARS] * 4
    assert samples["cacheSeconds"] > 0


@pytest.mark.parametrize("api", ["sql", "dataframe"])
def test_the_salted_join_shuffles_by_the_salt(harness, generated, api):
    evidence = plan(harness, generated, "skewed-join", "salted", api)
    assert evidence["joins"] == ["SortMergeJoin"]
    assert sum("(plate_type, salt, " in exchange for exchange in evidence["exchanges"]) == 2


def test_a_repartitioned_count_shuffles_by_plate_type_once(harness, generated):
    evidence = plan(harness, generated, "plate-counts", "repartition-87")
    assert evidence["exchanges"] == [
        "Exchange SinglePartition",
        "Exchange hashpartitioning(plate_type, 87)",
    ]
