"""A job's process and its log, with no Spark."""

import os
import sys
import time
from pathlib import Path

import pytest

from stagewatch_runner.errors import StageError
from stagewatch_runner.submit.causes import cause_in
from stagewatch_runner.submit.process import Command, execute


def run(tmp_path, code, timeout=0):
    log = tmp_path / "log"
    return execute(Command([sys.executable, "-c", code], os.environ, tmp_path, log), timeout), log


def test_a_flood_keeps_its_beginning_and_its_cause(tmp_path):
    code = "print('first')\nfor _ in range(200): print('x' * 2**20, flush=True)\n1 / 0"
    ending, log = run(tmp_path, code)
    assert (ending.exit_code, cause_in(log)) == (1, "ZeroDivisionError: division by zero")
    assert log.read_bytes().startswith(b"first\n")
    assert log.stat().st_size < 34 * 2**20


def test_a_job_that_hangs_is_ended_with_its_children(tmp_path):
    child = "trap '' TERM; while :; do echo >> beats; sleep 0.05; done"
    ending, _ = run(tmp_path, f"import subprocess; subprocess.run(['sh', '-c', {child!r}])", 2)
    time.sleep(0.1)
    (tmp_path / "beats").unlink()
    time.sleep(0.3)
    assert ending.exit_code is None
    assert not (tmp_path / "beats").exists()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Error: Failed to load class shop.Etl.\n", "Failed to load class shop.Etl."),
        ('Exception in thread "main" a.Bad: no day\n\tat a.Etl.main\n', "a.Bad: no day"),
        ("usage: etl DAY\n26/01/02 10:00:00 INFO ShutdownHookManager: done\n", "usage: etl DAY"),
        (
            "py4j.protocol.Py4JJavaError: An error occurred while calling collectAndServe.\n"
            ": a.SparkException: Job aborted: a.PythonException: Traceback (most recent call):\n"
            '  File "job.py", line 5, in <lambda>\nKeyError: 7\n\n\tat a.BasePythonRunner\n',
            "KeyError: 7",
        ),
        ("", "it gave no reason"),
    ],
)
def test_the_cause_is_found(tmp_path, text, cause):
    (tmp_path / "log").write_text(text)
    assert cause_in(tmp_path / "log") == cause


def test_a_full_disk_is_an_error_and_no_hang(tmp_path):
    flood = [sys.executable, "-c", "print('x' * 2**22)"]
    with pytest.raises(StageError, match="/dev/full: No space left on device"):
        execute(Command(flood, os.environ, tmp_path, Path("/dev/full")), 20)
