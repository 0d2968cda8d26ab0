"""Usage: python3 -m stagewatch_runner PLAN.json
       python3 -m stagewatch_runner - PARENT_PID FOLDER

In the second form, each line of the input is a plan, and the runner ends with its parent. FOLDER
gets its reports and logs, and the runner removes it if the parent is no longer there to do so.
"""

import importlib.util
import os
import shutil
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


def _serve(cli: int, folder: str) -> None:
    # In a sandbox, the parent is the sandbox's own process.
    parent = os.getppid()

    def is_orphaned() -> bool:
        try:
            os.kill(cli, 0)
        except OSError:
            return True
        return os.getppid() != parent

    def remove_if_orphaned() -> None:
        if is_orphaned():
            shutil.rmtree(folder, ignore_errors=True)

    def end_with_parent() -> None:
        """A killed CLI cannot stop its runner, which would keep its job running."""
        while not is_orphaned():
            time.sleep(_POLL_SECONDS)
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(_STOP_SECONDS)
        remove_if_orphaned()
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    main(sys.stdin.buffer, remove_if_orphaned)


if __name__ == "__main__":
    if len(sys.argv) != (4 if sys.argv[1:2] == ["-"] else 2):
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    if sys.version_info < _LEAST_PYTHON:
        print(f"This is Python {sys.version.split()[0]}.", file=sys.stderr)
        sys.exit(_TOO_OLD_EXIT_CODE)
    _find_pyspark()
    from stagewatch_runner.job import main

    if sys.argv[1] == "-":
        _serve(int(sys.argv[2]), sys.argv[3])
    main([Path(sys.argv[1]).read_bytes()])
