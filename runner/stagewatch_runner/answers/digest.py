"""What status keeps of an answer, as resultDigestSchema in operator/src/api/measurements.ts."""

from __future__ import annotations

import sys

from pyspark import SparkContext
from pyspark.sql import DataFrame

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.frames import hash_and_sums
from stagewatch_runner.plan import JVM_HASH_PREFIX, MAX_PYTHON_HASHED_ROWS

# It tells the hash of a job's output from those of the releases that read such files differently.
_OUTPUT_HASH_SUFFIX = ":2"


def digest_of(answer: Answer, context: SparkContext, in_python: bool = False) -> dict[str, object]:
    rows, floats = answer.rows, answer.float_columns
    if isinstance(rows, DataFrame) and answer.count > MAX_PYTHON_HASHED_ROWS and not in_python:
        hashed, totals = hash_and_sums(rows, floats, answer.ordered)
        hashed, sums = JVM_HASH_PREFIX + hashed, dict(zip(sorted(floats), totals))
    else:
        if isinstance(rows, DataFrame):
            answer = answer.with_rows(answer.distributed(context))
            # A query's values decide which columns are floats, since an RDD has no types.
            floats = answer.float_columns if answer.types is None else floats
        summary = answer.summary(floats)
        hashed = f"{summary.sequence_hash if answer.ordered else summary.bag_hash:032x}"
        sums = summary.sums
    return {
        "name": answer.name,
        "rows": answer.count,
        "hash": hashed if answer.types is None else hashed + _OUTPUT_HASH_SUFFIX,
        "sums": {answer.columns[index]: _finite(total) for index, total in sums.items()},
    }


def _finite(total: float) -> float:
    """Finite values can overflow in sum, and a report holds no infinity."""
    return min(sys.float_info.max, max(-sys.float_info.max, total))
