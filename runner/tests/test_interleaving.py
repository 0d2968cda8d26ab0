"""Cells take turns in one application, and stay apart."""

import json

import pytest
from harness import ORDERS, cell, fork_plan, group, python, result, sql

from stagewatch_runner import report
from stagewatch_runner.fork.stage import fork_application
from stagewatch_runner.spark.caches import persisted_rdds

CODE = """
    from pathlib import Path

    def note(spark, tables, params):
        log = Path(params["log"])
        log.write_text(log.read_text() + params["name"])
        assert spark.conf.get("mine", "unset") == params.get("mine", "unset")
        assert log.read_text().count(params["name"]) != params.get("fails at")
        return [(1,)]

    def crowd(spark, tables, params):
        tables["products"]
        # As memory pressure does, to the oldest cache.
        rdds = sorted(spark.sparkContext._jsc.getPersistentRDDs())
        if len(rdds) > 1 and len(Path(params["log"]).read_text()) + 1 >= params["evicts at"]:
            block = spark._jvm.org.apache.spark.storage.RDDBlockId(rdds[0], 0)
            spark.sparkContext._jsc.sc().env().blockManager().removeBlock(block, True)
        return note(spark, tables, params)
"""


@pytest.fixture(scope="module")
def code(harness):
    return harness.code(q=CODE)


@pytest.fixture
def log(tmp_path):
    (tmp_path / "log").write_text("")
    return tmp_path / "log"


@pytest.fixture
def noting(code, log):
    def noting(name, params=None, function="note", **changes):
        params = {"name": name, "log": str(log), **(params or {})}
        results = [result(columns=["one"])]
        form = python(f"q:{function}")
        return cell(name, form, code=code, params=params, results=results, **changes)

    return noting


def counts(samples):
    return [(len(each["warmups"]), len(each["trials"])) for each in samples]


def test_a_fork_opens_with_each_uncached_cell_and_then_runs_group_after_group(harness, noting, log):
    cells = [noting("a"), noting("b", cache="memory"), noting("c"), noting("d")]
    groups = [group("ab", 2, 2), group("dc", 1, 1)]
    fork = harness.run(fork_plan([], cells, harness.plans, groups=groups))

    assert log.read_text() == "adc" + "b" + "ba" + "baab" + "cd"
    assert counts(fork["cells"]) == [(2, 2), (2, 2), (1, 1), (1, 1)]
    assert fork["betweenTrialsSeconds"] > 0


def test_a_cells_settings_hold_only_during_its_own_trials(harness, noting):
    cells = [noting("a", {"mine": "a"}, conf={"mine": "a"}), noting("b")]
    assert counts(harness.fork([], cells, repetitions=4).values()) == [(0, 4), (0, 4)]


def test_a_cell_that_fails_midway_leaves_the_others_going(harness, noting, log):
    cells = [noting("a", {"fails at": 2}), noting("b")]
    failed, other = harness.fork([], cells, repetitions=4, onCellFailure="continue").values()
    assert (failed["outcome"], log.read_text().count("a")) == ("Failed", 2)
    assert counts([failed, other]) == [(0, 0), (0, 4)]


def test_no_cell_reads_anothers_cache(harness, shop, spark):
    form = sql("SELECT id FROM orders")
    cells = [cell("a", form, cache="memory"), cell("b", form), cell("c", form, cache="memory")]
    a, b, c = harness.fork(shop, cells, repetitions=2).values()
    assert b["recordsRead"] == [len(ORDERS)] * 2
    # Spark counts a cached batch of rows as one record.
    assert all(0 < records < len(ORDERS) for records in a["recordsRead"] + c["recordsRead"])
    assert min(a["cacheSeconds"], c["cacheSeconds"]) > 0
    assert not persisted_rdds(spark)


def test_cells_whose_caches_evict_each_other_are_timed_anew_one_by_one(harness, shop, noting, log):
    cells = [noting(name, {"evicts at": 4}, "crowd", cache="memory") for name in "ba"]
    samples = harness.fork(shop, cells, warmups=1, repetitions=2)
    assert log.read_text() == "ba" + "ab" + "bb" + "aa"
    assert counts(samples.values()) == [(1, 2), (1, 2)]


def test_an_eviction_by_a_cell_that_then_fails_is_noticed(harness, shop, noting, log):
    params = {"b": {"evicts at": 9}, "a": {"evicts at": 3, "fails at": 2}}
    cells = [noting(name, params[name], "crowd", cache="memory") for name in "ba"]
    samples = harness.fork(shop, cells, warmups=1, repetitions=2, onCellFailure="continue")
    assert log.read_text() == "ba" + "a" + "bb"
    assert counts(samples.values()) == [(1, 2), (0, 0)]


def test_progress_counts_the_trials_that_an_allowance_leaves(harness, noting, monkeypatch):
    reports = []
    monkeypatch.setattr(report, "_PROGRESS_INTERVAL_SECONDS", 0)
    monkeypatch.setattr(
        report.FolderDestination, "put", lambda _, key, text, attempts: reports.append(text)
    )
    groups = [group("ab", 1, 50, timedSeconds=1e-9)]
    harness.fork([], [noting("a"), noting("b")], groups=groups)
    first, *later = map(json.loads, reports)
    assert (first["done"], "expected" in first) == (0, False)
    assert [(each["done"], each["total"]) for each in later] == [(1, 4), (2, 4), (3, 4)]
    assert all(each["expected"]["seconds"] > 0 for each in later)


def test_a_fork_keeps_more_generated_classes_unless_told_otherwise():
    key = "spark.sql.codegen.cache.maxEntries"
    plan = fork_plan([], [cell(str(number), sql("")) for number in range(30)], "")
    assert fork_application(plan)["conf"] == {key: "3000"}
    assert fork_application({**plan, "spark": {"conf": {key: "7"}}})["conf"] == {key: "7"}
