"""The runner as a Job starts it: a process that reports and always exits."""

import gzip
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from harness import ORDERS, cell, csv_rows, fork_plan, python, spark_application, sql

RUNNER = Path(__file__).parents[1]
PATIENCE_SECONDS = 180


@contextmanager
def started(folder, plan, command=(sys.executable, "-m", "stagewatch_runner", "plan.json"), **env):
    storage = {"fileSystem": "file://", "scratch": str(folder / "scratch")}
    plan = {"version": 1, "report": {"folder": str(folder)}, "storage": storage, **plan}
    (folder / "plan.json").write_text(json.dumps(plan))
    env = {**os.environ, "PYTHONPATH": str(RUNNER), **env}
    # The JVM shares this pipe, so `communicate` returns only when it has gone as well.
    with subprocess.Popen(command, cwd=folder, env=env, stdout=subprocess.PIPE) as process:
        try:
            yield process
            process.communicate(timeout=PATIENCE_SECONDS)
        finally:
            process.kill()


def run(folder, plan, **env):
    with started(folder, plan, **env) as process:
        pass
    return outcome(folder, process)


def await_file(file, process):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not file.exists():
        assert process.poll() is None
        assert time.monotonic() < deadline
        time.sleep(0.2)


def outcome(folder, process):
    if process.returncode == 0:
        return json.loads(gzip.decompress((folder / "result.json.gz").read_bytes()))
    assert process.returncode == 1
    return json.loads((folder / "failure.json").read_text())


def test_it_ends_with_a_cli_that_is_killed(tmp_path, harness):
    code = harness.code(q="def f(spark, *_):\n open('busy', 'w').close()\n while True: pass")
    cells = [cell("cell", python("q:f"), code=code)]
    plan = fork_plan([], cells, tmp_path, spark=spark_application(), trialTimeoutSeconds=200)
    (tmp_path / "private").mkdir()
    cli = ["sh", "-c", f"cat plan.json | '{sys.executable}' -m stagewatch_runner - $$ private"]
    with started(tmp_path, plan, cli) as process:
        await_file(tmp_path / "busy", process)
        process.kill()
    assert json.loads((tmp_path / "failure.json").read_text())["reason"] == "Terminated"
    assert not (tmp_path / "private").exists()


def test_a_plan_of_another_version_is_refused(tmp_path):
    failure = run(tmp_path, {"version": 2, "stage": "query"})
    assert (failure["reason"], failure["retryable"]) == ("UnsupportedPlan", False)


def test_generate_ends_despite_a_thread_left_by_the_user(harness, tmp_path):
    code = harness.code(
        g="""
        import threading
        def f(rows, seed):
            threading.Thread(target=threading.Event().wait).start()
            return [["n"], [seed]]
        """
    )
    output = tmp_path / "output"
    dataset = {"name": "d", "function": "g:f", "rows": 1, "seed": 7, "text": False}
    dataset["output"] = str(output)
    report = run(tmp_path, {"stage": "generate", "code": code, "conf": {}, "datasets": [dataset]})
    assert report["markers"][str(output)]["rows"] == 1
    assert csv_rows(output / "part-00000.csv") == [["n"], ["7"]]


def test_a_new_application_takes_its_settings_and_stops_on_sigterm(harness, shop, tmp_path):
    code = harness.code(
        q="""
        import json, os, time
        def f(spark, tables, params):
            joined = tables["orders"].join(tables["products"].hint("merge"), "product")
            seen = {
                "rows": len(joined.collect()),
                "exchange": "Exchange" in joined._jdf.queryExecution().executedPlan().toString(),
                "heap": spark._jvm.Runtime.getRuntime().maxMemory() < 600 * 2**20,
                "pod": spark.conf.get("spark.test.pod"),
                "hour": spark.sql("SELECT TIMESTAMP'2023-04-01 10:00:00'").first()[0].hour,
            }
            with open("draft", "w") as file:
                json.dump(seen, file)
            os.rename("draft", "seen.json")
            spark.range(10**15).selectExpr("max(xxhash64(id))").collect()
        """
    )
    conf = {
        "spark.driver.memory": "512m",
        "spark.test.pod": "$(POD_NAME)",
        "spark.sql.session.timeZone": "+05:30",
    }
    cells = [cell("cell", python("q:f"), code=code, layout="bucketed")]
    plan = fork_plan(shop, cells, tmp_path / "plans", spark=spark_application(**conf))
    with started(tmp_path, plan, POD_NAME="driver-1") as process:
        await_file(tmp_path / "seen.json", process)
        process.terminate()
    failure = outcome(tmp_path, process)
    assert (failure["reason"], failure["retryable"]) == ("Terminated", True)
    assert json.loads((tmp_path / "seen.json").read_text()) == {
        "rows": len(ORDERS),
        "exchange": False,
        "heap": True,
        "pod": "driver-1",
        "hour": 10,
    }


def test_a_full_heap_is_blamed_on_its_cell(tmp_path):
    greedy = "SELECT size(collect_list(repeat(string(id), 2000))) FROM range(10000000)"
    cells = [cell("fine", sql("SELECT 1")), cell("greedy", sql(greedy))]
    application = spark_application(**{"spark.driver.memory": "512m"})
    plan = fork_plan([], cells, tmp_path, spark=application, onCellFailure="continue")
    failure = run(tmp_path, plan)
    assert (failure["reason"], failure["cell"], failure["retryable"]) == (
        "OutOfMemory",
        "greedy",
        False,
    )
    assert "stack.spark.memory" in failure["message"]
