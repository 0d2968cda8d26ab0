"""What counts as a difference between the files of two jobs, and what is only another layout."""

import gzip

import pytest
from job_outputs import compare_jobs

slow = pytest.mark.slow


def written(query, form="parquet", *keys, at="out", **options):
    def job(spark, folder):
        spark.sql(query).write.partitionBy(*keys).options(**options).save(str(folder / at), form)

    return job


def csv(query, *keys, **options):
    return written(query, "csv", *keys, **{"header": True, **options})


def file(name, content):
    def job(spark, folder):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())

    return job


def files(name, old, new):
    return file(name, old), file(name, new)


def both(*jobs):
    return lambda spark, folder: [job(spark, folder) for job in jobs]


@pytest.fixture
def compare(harness, spark):
    def compare(old, new, **options):
        jobs = [lambda folder, job=job: job(spark, folder) for job in (old, new)]
        return compare_jobs(harness, *jobs, **options)

    return compare


def cases(table, quick):
    return [
        pytest.param(*case, id=name, marks=[] if name in quick else slow)
        for name, case in table.items()
    ]


ZIP = "SELECT 1 id, {} zip"
DAY = "out/day=1"
SORTED = "SELECT (id * 7) % 12 AS n, id % 2 AS odd FROM range(0, 12, 1, 2) {}"
# The old job, the new one, and the columns that the mismatch names.
WRONG = {
    "zeros in a folder": (
        *(written(ZIP.format(each), "parquet", "zip") for each in ("'00501'", 501)),
        ["zip"],
    ),
    "zeros in a folder only": (
        written(ZIP.format(501)),
        written(ZIP.format("'00501'"), "parquet", "zip"),
        ["zip"],
    ),
    "a column that a folder would hide": (
        *(written(f"SELECT {day} day", at=DAY) for day in (2, 3)),
        ["day"],
    ),
    "empty text in a folder": (
        written(ZIP.format("''")),
        written(ZIP.format("''"), "parquet", "zip"),
        ["zip"],
    ),
    "null for empty text": (*(csv(ZIP.format(each)) for each in ("string(NULL)", "''")), ["zip"]),
    "blank rows": (*files("a.csv", "s\na\n\n\n", "s\na\n"), []),
    "blank lines": (*files("a.txt", "a\n\nb\n", "a\nb\n"), []),
    "a lost header": (csv("SELECT 1 id"), csv("SELECT 1 id", header=False), ["_c0", "id"]),
    "a cell beyond the header": (*files("a.csv", "a,b\n1,2,3\n", "a,b\n1,2,4\n"), ["(unparsed)"]),
    "a repeated header": (*files("a.csv", "a,b\nx,y\n", "a,b\nx,y\na,b\n"), []),
    "another header in one file": (
        both(file("t/part-0.csv", "a\n1\n"), file("t/part-1.csv", "a\n2\n")),
        both(file("t/part-0.csv", "a\n1\n"), file("t/part-1.csv", "b\n2\n")),
        ["_c0"],
    ),
    "a version in CSV": (*files("a.csv", "v\n1.10\n", "v\n1.1\n"), ["v"]),
    "cents in CSV": (*files("a.csv", "v\n52000000.01\n", "v\n52000000.05\n"), ["v"]),
    "cents in JSON": (*files("a.json", '{"v":[52000000.01]}', '{"v":[52000000.05]}'), ["v"]),
    "cents in Parquet": (*(written(f"SELECT 52000000.0{n}BD v") for n in (1, 5)), ["v"]),
    "an ID as a double": (*(csv(f"SELECT 4123456789{n}D id") for n in (0, 1)), ["id"]),
    "a long ID among fractions": (
        *files("a.jsonl", *(f'{{"v":900719925474099{n}}}\n{{"v":0.5}}\n' for n in (2, 3))),
        ["v"],
    ),
    "a number as text in JSON": (
        *files("a.jsonl", '{"v":1}\n{"v":"a"}\n', '{"v":"1"}\n{"v":"a"}\n'),
        ["v"],
    ),
    "the case of a key": (*files("a.json", '{"Id":1}', '{"id":1}'), ["Id", "id"]),
    "a broken line of JSON": (*files("a.jsonl", '{"a":1}\n{x\n', '{"a":1}\n{y\n'), ["(unparsed)"]),
    "long to double": (written("SELECT 1L id"), written("SELECT 1D id"), ["id"]),
    "date to text": (written("SELECT date'2026-01-02' d"), written("SELECT '2026-01-02' d"), ["d"]),
    "a type within": (*(written(f"SELECT array({each}) a") for each in ("1", "1L")), ["a"]),
    "a type and the format": (written("SELECT 1 id"), written("SELECT '1' id", "json"), ["id"]),
    "microseconds that CSV drops": (
        written("SELECT timestamp'2026-01-02 03:04:05.678901' t"),
        csv("SELECT timestamp'2026-01-02 03:04:05.678901' t"),
        ["t"],
    ),
    "a hidden folder": (*(written(f"SELECT {n} id", at="_rejected") for n in (1, 2)), ["id"]),
    "a hidden file": (*files("out/_total", "1", "2"), ["value"]),
    "bytes": (*files("model.bin", b"\0a", b"\0b"), ["sha256"]),
    "text in Latin-1": (*files("a.txt", b"caf\xe9", b"caf\xe8"), ["value"]),
    "CSV in Latin-1": (*files("a.csv", b"a,b\n1,\xe9\n", b"a,b\n1,\xe8\n"), ["b"]),
    "a lost sort": (written(SORTED.format("ORDER BY n DESC")), written(SORTED.format("")), ["n"]),
    "a reversed sort": (*(csv(SORTED.format(f"ORDER BY n {w}")) for w in ("ASC", "DESC")), ["n"]),
    "a sort of each file only": (
        *(written(SORTED.format(f"{how} BY n")) for how in ("ORDER", "SORT")),
        ["n"],
    ),
    "a lost sort within folders": (
        *(written(SORTED.format(how), "json", "odd") for how in ("ORDER BY odd, n", "")),
        ["n"],
    ),
}


@pytest.mark.parametrize(
    ("old", "new", "columns"), cases(WRONG, ["zeros in a folder", "cents in JSON"])
)
def test_a_wrong_rewrite_is_a_mismatch(compare, old, new, columns):
    [found] = compare(old, new).mismatches.values()
    assert (found["columns"], found["cell"]) == (columns, "new"), found["message"]


FLAT = """
    SELECT 'a/b=c%20 +é' AS key, 7 AS n, '007' AS code, '' AS empty, string(NULL) AS nothing,
        0.1D + 0.2D AS noisy, 1.50BD AS price, true AS flag, date'2026-01-02' AS day,
        timestamp'2026-01-02 03:04:05.678' AS at, 'say "hi",\\nbye' AS `odd.name`, float(0.1) AS f
"""
NESTED = """
    SELECT named_struct('a', array(1, NULL), 'b', int(NULL), 'c', 2.50BD) AS s, x'00ff' AS bytes,
        array(map('k', array(double('NaN'), 0.5D))) AS m, cast(array() AS array<int>) AS none
"""
SUMS = ["SELECT 0.1D + 0.2D + 0.3D AS v, 'a' AS s", "SELECT 0.3D + 0.2D + 0.1D AS v, 'a' AS s"]
# The old job, the new one, and the change of layout that is named.
RIGHT = {
    "partitionBy": (
        written(FLAT),
        written(FLAT, "parquet", "key", "n", "nothing", "day"),
        "is partitioned by key, n, nothing, day",
    ),
    "another partitionBy": (
        *(csv("SELECT 1 a, '01' b, 2.5D c", key) for key in "ab"),
        "is partitioned by b instead of a",
    ),
    "a folder's column in the files too": (
        written("SELECT 1 day, 2 n", at=DAY),
        written("SELECT 1 day, 2 n", "parquet", "day"),
        None,
    ),
    "ORC": (written(FLAT), written(FLAT, "orc"), "is ORC instead of Parquet"),
    "CSV": (written(FLAT), csv(FLAT), "is CSV instead of Parquet"),
    "no header": (csv(FLAT, header=False), written(FLAT), "is Parquet instead of CSV"),
    "JSON": (written(FLAT), written(FLAT, "json"), "is JSON instead of Parquet"),
    "nested JSON": (written(NESTED, "json"), written(NESTED), "is Parquet instead of JSON"),
    "CSV to JSON": (csv(FLAT), written(FLAT, "json"), "is JSON instead of CSV"),
    "no rows": (
        *(written(f"{FLAT} LIMIT 0", f) for f in ("orc", "json")),
        "is JSON instead of ORC",
    ),
    "a separator": (csv(FLAT), csv(FLAT, sep="\t"), "is separated by '\\t' instead of ','"),
    "compression": (csv(FLAT, compression="gzip"), csv(FLAT, compression="bzip2"), None),
    "the order of keys": (
        *files("out", '{"a":1,"b":2,"c":null}', '{"b":2,"a":1}'),
        "has its keys in another order",
    ),
    "a decimal's scale": (written("SELECT 0.667BD v"), written("SELECT 0.66666BD v"), None),
    "noise in JSON": (*(written(each, "json") for each in SUMS), None),
    "noise in a folder of CSV": (*(csv(each, at=DAY) for each in SUMS), None),
    "noise in a file of CSV": (
        *files("a.csv", "k;2026\na;0.6\nb;nan\n", "k;2026\nb;nan\na;0.6000000000000001\n"),
        None,
    ),
    "noise in a packed file": (
        *files("a.csv.gz", gzip.compress(b"0.6\n"), gzip.compress(b"0.6000000000000001\n")),
        None,
    ),
    "noise in a document": (
        *files("a.json", '[\n{"v": 0.6},\n{"v": 1}]', '[{"v":1},{"v":0.6000000000000001}]'),
        None,
    ),
    "no header, and another first row": (*files("a.csv", "a,b\nc,d\n", "c,d\na,b\n"), None),
    "the same bytes": (*files("model.bin", b"\0a", b"\0a"), None),
    "an order that no sort gave": (
        written("SELECT id FROM range(9)"),
        written("SELECT id FROM range(9) ORDER BY -id"),
        None,
    ),
    "a sort of the one file": (
        written(SORTED.format("ORDER BY n DESC")),
        written(SORTED.format("DISTRIBUTE BY 'all' SORT BY n DESC")),
        None,
    ),
    "a sort in another way": (
        csv("SELECT id * 1.10BD AS v FROM range(12) ORDER BY v"),
        csv("SELECT id * 1.10BD AS v FROM range(12)"),
        None,
    ),
}


@pytest.mark.parametrize(("old", "new", "change"), cases(RIGHT, ["another partitionBy"]))
def test_a_right_rewrite_passes(compare, old, new, change):
    outcome = compare(old, new)
    assert (outcome.mismatches, outcome.changes) == ({}, [f"out {change}"] if change else [])


@slow
def test_tables_below_a_folder_stay_apart_and_one_more_hides_no_other_difference(compare):
    def job(valid, invalid):
        return both(file(f"{DAY}/valid/part-0", valid), file(f"{DAY}/invalid/part-0", invalid))

    found = compare(job("1", "2"), both(job("2", "1"), file("more", "3"))).mismatches
    assert sorted(found) == ["more", f"{DAY}/invalid", f"{DAY}/valid"]


@slow
def test_only_the_sort_of_the_reference_counts_whichever_runs_first(compare):
    ordered, plain = (written(SORTED.format(how)) for how in ("ORDER BY n", ""))
    assert compare(ordered, plain, is_old_first=False).mismatches["out"]["cell"] == "new"
    assert not compare(plain, ordered, is_old_first=False).mismatches


@slow
def test_a_larger_tolerance_applies_to_short_fractions_too(compare):
    assert not compare(*files("a.csv", "v\n1.25\n", "v\n1.26\n"), tolerance=0.01).mismatches


@slow
def test_a_digest_is_the_same_with_noise_and_without(compare):
    plain, noisy = (file("a.csv", f"k,v\na,{each}\n") for each in ("0.6", "0.6000000000000001"))
    [ours], [theirs] = (compare(job, job).digests for job in (plain, noisy))
    assert (ours["hash"], ours["sums"]) == (theirs["hash"], pytest.approx(theirs["sums"]))


def test_the_echo_of_set_is_no_row(compare):
    def with_set(spark, folder):
        spark.sql("SET my.key=8")
        spark.sql("RESET my.key")
        return "my.key\t8\nspark.apache.org\t10\n"

    outcome = compare(with_set, lambda *_: "spark.apache.org\t10\n")
    assert (outcome.mismatches, outcome.digests[0]["rows"]) == ({}, 1)
