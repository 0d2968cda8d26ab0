"""Usage: python3 -m stagewatch_runner PLAN.json

With - in place of a plan, each line of the input names one, and the runner ends with its parent.
"""

import importlib.util
import os
import signal
import sys
import threading
import time
from pathlib import Path

_POLL_SECONDS = 0.5
_STOP_SECONDS = 10
_LEAST_PYTHON = (3, 9)
# As in cluster/jobs/outcome.ts. The code that writes a report needs the newer Python too.
_TOO_OLD_EXIT_CODE = 78


def _find_pyspark() -> None:
    """Spark's own images hold PySpark under SPARK_HOME, but not on Python's path."""
    home = os.environ.get("SPARK_HOME")
    if home and importlib.util.find_spec("pyspark") is None:
        python = Path(home, "python")
        sys.path += [str(path) for path in (python, *python.glob("lib/py4j-*.zip"))]


def _end_with(parent: int) -> None:
    """A killed CLI cannot stop its runner, whose report the next run would take for its own."""
    while os.getppid() == parent:
        time.sleep(_POLL_SECONDS)
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(_STOP_SECONDS)
    os._exit(1)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    if sys.version_info < _LEAST_PYTHON:
        print(f"This is Python {sys.version.split()[0]}.", file=sys.stderr)
        sys.exit(_TOO_OLD_EXIT_CODE)
    if sys.argv[1] == "-":
        threading.Thread(target=_end_with, args=[os.getppid()], daemon=True).start()
    _find_pyspark()
    from stagewatch_runner.job import main

    names = (line.rstrip("\n") for line in sys.stdin) if sys.argv[1] == "-" else sys.argv[1:]
    main(map(Path, names))
