"""In random tables of each format and layout, one change is found and named, and noise is none."""

import random
from datetime import date
from decimal import Decimal

import pytest
from job_outputs import compare_jobs

from stagewatch_runner.answers import answer

ROWS = 24
FORMATS = ["parquet", "csv", "json", "orc", "avro"]
TEXTS = ["", "007", "7", "1.10", "a,b", 'say "x"', "two\nlines", "é", "null", "true"]
# For each type, how to make a value, and how to change one as little as counts.
TYPES = {
    "bigint": (lambda rng: 2**53 + rng.randrange(99), lambda value: value + 1),
    "double": (lambda rng: rng.uniform(-9, 9), lambda value: value * (1 + 1e-7)),
    "decimal(18,2)": (
        lambda rng: 52_000_000 + Decimal(rng.randrange(999)) / 100,
        lambda value: value + Decimal("0.01"),
    ),
    "string": (lambda rng: rng.choice(TEXTS), lambda value: "0" + value),
    "boolean": (lambda rng: rng.random() < 0.5, lambda value: not value),
    "date": (lambda rng: date(2026, 1, rng.randrange(1, 9)), lambda value: value.replace(day=9)),
    "array<double>": (lambda rng: [rng.random(), 0.5], lambda value: [value[0], 0.5000001]),
    "struct<a:string,b:bigint>": (
        lambda rng: (rng.choice(TEXTS), rng.randrange(9)),
        lambda value: (value[0], value[1] + 1),
    ),
}


def random_table(rng, is_flat):
    kinds = [kind for kind in TYPES if not (is_flat and "<" in kind)]
    columns = {f"v{at}": kind for at, kind in enumerate(rng.sample(kinds, 4))}
    rows = [
        {"id": number, "zip": ["00501", "501", "a b"][number % 3], "n": number % 2}
        | {name: TYPES[kind][0](rng) for name, kind in columns.items()}
        for number in range(ROWS)
    ]
    for name in columns:
        rng.choice(rows[1:])[name] = None
    return {"id": "int", "zip": "string", "n": "int", **columns}, rows


def noisy(rng, value):
    if isinstance(value, list):
        return [noisy(rng, item) for item in value]
    return value * (1 + rng.uniform(-1e-13, 1e-13)) if isinstance(value, float) else value


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2 * len(FORMATS)))
def test_one_change_is_named_and_a_copy_passes(harness, spark, monkeypatch, seed):
    rng = random.Random(seed)
    # Each format is first held against itself, and then against another.
    old_format = FORMATS[seed % len(FORMATS)]
    new_format = FORMATS[(seed + seed // len(FORMATS)) % len(FORMATS)]
    monkeypatch.setattr(answer, "MAX_LOCAL_ROWS", 4 if seed % 4 == 1 else ROWS)
    columns, rows = random_table(rng, is_flat="csv" in (old_format, new_format))
    old_keys, new_keys = (rng.choice([[], ["zip"], ["n", "zip"]]) for _ in range(2))
    changed, emptied = (rng.choice(list(columns)[3:]) for _ in range(2))
    first, others = rows[0], rows[1:]
    variants = {
        "copy": rows,
        "value": [first | {changed: TYPES[columns[changed]][1](first[changed])}, *others],
        "null": [first | {emptied: None}, *others],
        "key": [first | {"zip": "501"}, *others],
        "type": [row | {"id": float(row["id"])} for row in rows],
        "row": others,
        "file": rows,
    }

    def write(path, form, keys, rows, columns, tasks):
        schema = ", ".join(f"{name} {kind}" for name, kind in columns.items())
        frame = spark.createDataFrame(spark.sparkContext.parallelize(rows, tasks), schema)
        frame.write.partitionBy(*keys).save(str(path), form, header=True)

    def old(folder):
        for name in variants:
            write(folder / name, old_format, old_keys, rows, columns, 1)

    def new(folder):
        for name, own in variants.items():
            copy = [{key: noisy(rng, value) for key, value in row.items()} for row in own]
            kinds = columns | ({"id": "double"} if name == "type" else {})
            write(folder / name, new_format, new_keys, rng.sample(copy, len(copy)), kinds, 2)
        max(sorted(folder.glob("file/**/part-*")), key=lambda file: file.stat().st_size).unlink()

    found = compare_jobs(harness, old, new).mismatches
    assert sorted(found) == sorted(variants.keys() - {"copy"}), found.get("copy")
    named = {name: found[name]["columns"] for name in ("value", "null", "key", "type")}
    assert named == {"value": [changed], "null": [emptied], "key": ["zip"], "type": ["id"]}, found
    assert f"{ROWS - 1} rows instead of {ROWS}" in found["row"]["message"]
    assert f"rows instead of {ROWS}" in found["file"]["message"]
