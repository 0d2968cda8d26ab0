"""Reads several ingested files as one dataset, without storing anything."""

import json

from pyspark.sql import functions as F

from stagewatch_runner.preprocess.validation import validate
from stagewatch_runner.spark.settings import settings


def read_files(spark, columns, files):
    """`files` maps a name to its delimiter and rows. A row that ends in `...` is malformed.

    Returns each file's typed rows, with "rejected" for a rejected one, and the warnings.
    """
    names = [column["name"] for column in columns]
    records = [
        dict(zip(names, row))
        | {"_file": file, "_line": line, "_delimiter": delimiter}
        | ({"_fault": "malformed"} if row[-1] is ... else {})
        for file, (delimiter, *rows) in files.items()
        for line, row in enumerate(rows, start=2)
    ]
    texts = ", ".join(f"{name}: string" for name in [*names, "_file", "_delimiter", "_fault"])
    parsed = F.from_json(F.lit(json.dumps(records)), f"array<struct<{texts}, _line: long>>")
    raw = spark.range(0, 1, 1, 1).select(F.inline(parsed))
    with settings(spark, {"spark.sql.ansi.enabled": "true"}):
        validated, warnings = validate(raw, {"name": "data", "columns": columns})
        found = {file: [] for file in files}
        for row in sorted(validated.collect(), key=lambda row: row["_line"]):
            found[row["_file"]].append("rejected" if row["_fault"] else list(row[: len(names)]))
    return found, warnings
