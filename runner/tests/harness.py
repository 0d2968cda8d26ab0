"""Makes plans as the operator does, and runs them on the shared application."""

import csv
import itertools
import json
import os
import shutil
import textwrap
from pathlib import Path

import pytest
import yaml

from stagewatch_runner.external.pin import run_pin
from stagewatch_runner.generate import run_generate
from stagewatch_runner.job import run_spark_stage
from stagewatch_runner.report import Reporter, versioned
from stagewatch_runner.spark.storage import MARKER_FILE, Storage
from stagewatch_runner.stage_context import StageContext

VECTORS = json.loads((Path(__file__).parents[2] / "test/vectors.json").read_text("utf-8"))
ORDERS = [(number, number % 5, number / 4) for number in range(200)]
PRODUCTS = [(product, f"product {product}") for product in range(5)]


def spark_application(**conf):
    jars = os.environ.get("STAGEWATCH_SPARK_JARS")
    if not jars:
        pytest.fail("Set STAGEWATCH_SPARK_JARS to the paths of spark-avro and the reader's jar.")
    defaults = {
        "spark.master": "local[2]",
        "spark.jars": jars,
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.log.level": "OFF",
        # Short runs never repay the optimising compiler.
        # The first option shrinks the code cache to 48 MB, which the whole suite would fill.
        "spark.driver.extraJavaOptions": (
            "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UseSerialGC"
        ),
    }
    return {"name": "test", "conf": defaults | conf, "executors": 0, "startTimeoutSeconds": 60}


def sql(text, file="query.sql"):
    return {"api": "sql", "text": textwrap.dedent(text), "file": file}


def python(function, api="dataframe"):
    return {"api": api, "function": function}


def result(name="answer", columns=None, **options):
    return {"name": name, **options, **({"columns": columns} if columns else {})}


def execution(form, **changes):
    defaults = {"code": "/", "results": [result()], "params": {}, "conf": {}, "format": "parquet"}
    return {"form": form, **defaults, **changes}


def cell(name, form, **changes):
    defaults = {"sink": "collect", "layout": "plain", "cache": "none", "join": "auto"}
    return execution(form, **{"id": name, "hintDatasets": [], **defaults, **changes})


def group(names, warmups=0, repetitions=1, **allowances):
    return {"cells": list(names), "warmups": warmups, "repetitions": repetitions, **allowances}


def fork_plan(tables, cells, plans_folder, warmups=0, repetitions=1, **changes):
    return {
        "stage": "fork",
        "spark": {"executors": 0, "conf": {}},
        "tables": tables,
        "cells": cells,
        "groups": [group([each["id"] for each in cells], warmups, repetitions)],
        "seed": "1",
        "trialTimeoutSeconds": 120,
        "onCellFailure": "fail",
        "verify": {"relativeTolerance": 1e-9, "ignoreColumns": []},
        "plansFolder": str(plans_folder),
        **changes,
    }


def column(name, kind="string", **options):
    return {"name": name, "type": kind, "required": False, **options}


def json_lines(*files):
    return [json.loads(line) for file in files for line in file.read_bytes().splitlines()]


def csv_rows(file):
    with file.open(encoding="utf-8", newline="") as opened:
        return list(csv.reader(opened))


class Harness:
    def __init__(self, root, spark, code):
        self.root = root
        self.spark = spark
        self.scratch = root / "scratch"
        self.plans = root / "plans"
        storage = Storage.of(spark, {"fileSystem": "file://", "scratch": str(self.scratch)})
        self.context = StageContext(spark, storage, code, Reporter.to({"folder": root / "report"}))
        self._numbers = itertools.count()

    def new_path(self, name):
        return self.root / f"{name}-{next(self._numbers)}"

    def run(self, plan):
        return json.loads(versioned(run_spark_stage(plan, self.context)))

    def code(self, **modules):
        folder = self.new_path("code")
        for name, text in modules.items():
            file = folder / f"{name}.py"
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(textwrap.dedent(text).lstrip("\n"))
        return str(folder)

    def ingested(self, names, rows, delimiter=",", **marker):
        """What ingest would leave of data.csv. A row of None is a malformed line."""
        folder = self.new_path("raw")
        records = [
            [None if value is None else str(value) for value in row or [None] * len(names)]
            + ["data.csv", line, None if row else "malformed", delimiter]
            for line, row in enumerate(rows, start=2)
        ]
        if records:
            schema = "".join(f"`{name}` string, " for name in names)
            frame = self.spark.createDataFrame(
                records, f"{schema}_file string, _line long, _fault string, _delimiter string"
            )
            frame.write.format("avro").save(str(folder))
        folder.mkdir(exist_ok=True)
        counts = {"files": 1, "read": len(records), "blankLines": 0, "repeatedHeaders": 0}
        (folder / MARKER_FILE).write_text(
            versioned({"kind": "raw", "warnings": [], **counts, **marker})
        )
        return str(folder)

    def preprocess(self, columns, rows, marker=None, **changes):
        """Returns the output's folder and its marker."""
        raw = self.ingested([each["name"] for each in columns], rows, **(marker or {}))
        return self.clean(raw, columns, **changes)

    def clean(self, raw, columns, **changes):
        dataset = {
            "name": "data",
            "input": str(raw),
            "columns": columns,
            "clean": {"deduplicate": False, "maxRejectedPercent": 100},
            "formats": ["parquet"],
            "layouts": [],
            "output": str(self.new_path("clean")),
            **changes,
        }
        markers = self.run({"stage": "preprocess", "datasets": [dataset]})["markers"]
        return Path(dataset["output"]), markers[dataset["output"]]

    def staged(self, files):
        """A folder with copies of the files, as an upload leaves them."""
        folder = self.new_path("upload")
        folder.mkdir()
        for file in files:
            shutil.copy(file, folder)
        return folder

    def ingest(self, folder, columns, name="data", **settings):
        """Takes a folder's files through the real reader. Returns the output and its marker."""
        wanted = [
            {"from": [], "required": False}
            | {key: each[key] for key in ("name", "from", "required", "position") if key in each}
            for each in columns
        ]
        output = str(self.new_path("raw"))
        read = {"columns": wanted, "header": True, **settings}
        dataset = {"name": name, "folder": str(folder), "read": read, "output": output}
        return output, self.run({"stage": "ingest", "datasets": [dataset]})["markers"][output]

    def study(self, folder, data=None, rows=1000):
        """A study's `(tables, accounts)`, from the files in `data` or its own sources."""
        spec = yaml.safe_load((folder / "pipeline.yaml").read_text())["spec"]
        tables, accounts = [], {}
        for dataset in spec["datasets"]:
            name = dataset["name"]
            given = (data or {}).get(name)
            files = self.staged(given) if given else self._own_files(folder, dataset, rows)
            output, marker = self._prepare(spec, dataset, files)
            tables.append({"name": name, "folder": str(output)})
            accounts[name] = marker["account"]
        return tables, accounts

    def _own_files(self, folder, dataset, rows):
        source = dataset["source"]
        if "configMap" in source:
            return self.staged([folder / source["configMap"]["key"]])
        output = self.new_path("generated")
        order = {"seed": 1, **source["generate"], "name": dataset["name"], "output": str(output)}
        order |= {"rows": min(rows, order["rows"]), "text": "text" in dataset}
        plan = {"code": str(folder), "datasets": [order]}
        run_generate(plan, self.context.storage, self.context.reporter, self.root)
        return output

    def _prepare(self, spec, dataset, files):
        name, settings = dataset["name"], dict(dataset.get("csv", {}))
        nulls = {"nullValues": settings.pop("nullValues")} if "nullValues" in settings else {}
        columns = [column(each["name"]) | each for each in dataset.get("columns", [column("line")])]
        raw, _ = self.ingest(files, columns, name, text="text" in dataset, **settings)
        return self.clean(
            raw,
            columns,
            name=name,
            clean={"deduplicate": False, "maxRejectedPercent": 0} | dataset.get("clean", {}),
            formats=spec.get("formats", ["parquet"]),
            layouts=[each for each in spec.get("layouts", []) if name in each["datasets"]],
            **nulls,
        )

    def table(self, name, types, rows, **changes):
        columns = [column(*entry) for entry in types.items()]
        folder, _ = self.preprocess(columns, rows, name=name, **changes)
        return {"name": name, "folder": str(folder)}

    def pin(self, name, uri, **external):
        """The table that queries get for an external source."""
        listings = str(self.root / "listings")
        plan = {"listings": listings, "datasets": [{"name": name, "uri": str(uri), **external}]}
        pins = run_pin(plan, self.context.storage, self.context.reporter)
        return {"name": name, "folder": f"{listings}/{pins['identities'][name]}"}

    def query(self, tables, form, **changes):
        """Returns the output's folder."""
        defaults = {"name": "q", "sink": "collect", "output": str(self.new_path("out"))}
        query = execution(form, **defaults | changes)
        self.run({"stage": "query", "tables": tables, "queries": [query]})
        return Path(query["output"])

    def fork(self, tables, cells, **changes):
        """Returns the samples by cell, of a fork in which all agree."""
        report = self.run(fork_plan(tables, cells, self.plans, **changes))
        assert report["mismatches"] == []
        return {samples["id"]: samples for samples in report["cells"]}

    def mismatch(self, tables, cells, **changes):
        """The messages of a fork's mismatches, as one text."""
        report = self.run(fork_plan(tables, cells, self.plans, **changes))
        return "\n".join(each["message"] for each in report["mismatches"])

    def differ(self, tables, *queries, sink="collect", tolerance=1e-9, **options):
        """The same, for variants of a query in SQL."""
        shared = {"sink": sink, "results": [result(**options)]}
        cells = [cell(f"v{n}", sql(query), **shared) for n, query in enumerate(queries)]
        verify = {"relativeTolerance": tolerance, "ignoreColumns": []}
        return self.mismatch(tables, self.checked(cells), verify=verify)

    def checked(self, cells, reference=None):
        folder = str(reference or self.new_path("reference"))
        return [
            {**each, "check": {"reference": folder, "order": n}, "agreesWith": folder}
            for n, each in enumerate(cells)
        ]
