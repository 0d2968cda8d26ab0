"""Usage: python3 -m stagewatch_runner PLAN.json

With - in place of a plan, each line of the input names one.
"""

import importlib.util
import os
import sys
from pathlib import Path


def _find_pyspark() -> None:
    """Spark's own images hold PySpark under SPARK_HOME, but not on Python's path."""
    home = os.environ.get("SPARK_HOME")
    if home and importlib.util.find_spec("pyspark") is None:
        python = Path(home, "python")
        sys.path += [str(path) for path in (python, *python.glob("lib/py4j-*.zip"))]


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    _find_pyspark()
    from stagewatch_runner.job import main

    names = (line.rstrip("\n") for line in sys.stdin) if sys.argv[1] == "-" else sys.argv[1:]
    main(map(Path, names))
