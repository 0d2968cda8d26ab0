"""Usage: python3 -m stagewatch_runner PLAN.json"""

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

    main(Path(sys.argv[1]))
