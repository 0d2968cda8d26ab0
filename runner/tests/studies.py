"""Runs a shipped study's queries as its pipeline.yaml declares them."""

import csv
import os
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest
import yaml
from harness import cell, json_lines, python, sql

MANIFESTS = Path(__file__).parents[2] / "manifests"
APIS = {"sql": "sqlFile", "dataframe": "dataframe", "rdd": "rdd"}


def real_files(name):
    if not os.environ.get("STAGEWATCH_REAL_DATA"):
        pytest.skip(f"STAGEWATCH_REAL_DATA does not name a folder with the real files of {name}/")
    return Path(os.environ["STAGEWATCH_REAL_DATA"], name)


def records(lines):
    """Rows as dicts of text. Headers are in lower case, with only their letters and digits."""
    header, *rows = lines
    names = [re.sub("[^a-z0-9]", "", name.lower()) for name in header]
    return [dict(zip(names, ("" if each is None else str(each) for each in row))) for row in rows]


def file_records(*files):
    texts = (file.read_text(encoding="utf-8") for file in files)
    return [row for text in texts for row in records(csv.reader(text.splitlines()))]


def most_first(keys):
    """Each key with its count, and ties in the order of the keys."""
    return sorted(Counter(keys).items(), key=lambda pair: (-pair[1], pair[0] or ""))


def nearly(rows):
    """Equal to the same rows with floats that differ only by rounding."""
    return [
        tuple(pytest.approx(each, rel=1e-9) if isinstance(each, float) else each for each in row)
        for row in rows
    ]


class Study:
    def __init__(self, name):
        self.folder = MANIFESTS / name
        self.spec = yaml.safe_load((self.folder / "pipeline.yaml").read_text())["spec"]
        self.queries = {query["name"]: query for query in self.spec["queries"]}
        self.datasets = {dataset["name"]: dataset for dataset in self.spec["datasets"]}
        # Every (query, variant, api) that there is code for.
        self.forms = [
            (name, variant, api)
            for name, query in self.queries.items()
            for variant, forms in query.get("variants", {None: query}).items()
            for api, field in APIS.items()
            if field in forms
        ]

    def generate(self, harness, dataset, rows=None, seed=None):
        source = {"seed": 1, **self.datasets[dataset]["source"]["generate"]}
        function = harness.context.code.function(str(self.folder), source["function"])
        size = source["rows"] if rows is None else rows
        return list(function(size, source["seed"] if seed is None else seed))

    def load(self, harness, data=None, rows=1000, only=None, layouts=(), formats=("parquet",)):
        """As harness.study, without the time for copies that a test does not read."""
        copy = shutil.copytree(self.folder, harness.new_path("study"))
        spec = self.spec | {
            "formats": list(formats),
            "datasets": [self.datasets[name] for name in only or self.datasets],
            "layouts": [each for each in self.spec.get("layouts", []) if each["name"] in layouts],
        }
        (copy / "pipeline.yaml").write_text(yaml.safe_dump({"spec": spec}))
        return harness.study(copy, data, rows)

    def answers(self, harness, tables, name, variant=None, api="sql", **changes):
        """Each result's rows as tuples, sorted if the result has no order of its own."""
        form, settings = self._execution(name, variant, api)
        folder = harness.query(tables, form, **settings | changes)
        answers = {}
        for result in settings["results"]:
            rows = [tuple(row.values()) for row in json_lines(folder / f"{result['name']}.jsonl")]
            answers[result["name"]] = rows if result["ordered"] else sorted(rows, key=repr)
        return answers

    def measure(self, harness, tables, name, variant=None, api="sql", timeout=120, **axes):
        """The samples of one cell, after one trial."""
        form, settings = self._execution(name, variant, api)
        settings |= {
            key: value
            for key, value in self.queries[name].items()
            if key in ("sink", "hintDatasets")
        }
        cells = [cell(name, form, **settings | axes)]
        return harness.fork(tables, cells, trialTimeoutSeconds=timeout)[name]

    def _execution(self, name, variant, api):
        query = self.queries[name]
        variants = query.get("variants", {None: query})
        code = variants[variant or min(variants)][APIS[api]]
        form = sql((self.folder / code).read_text(), code) if api == "sql" else python(code, api)
        return form, {
            "code": str(self.folder),
            "results": [{"ordered": False, **result} for result in query["results"]],
            "params": self.spec.get("params", {}),
            "conf": query.get("conf", {}),
        }
