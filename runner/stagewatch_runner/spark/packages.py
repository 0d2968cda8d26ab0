"""The builds of the table formats that fit this Spark."""

from __future__ import annotations

import pyspark

from stagewatch_runner.errors import StageError

_PACKAGES = {
    "DELTA_PACKAGE": {
        "3.5": "io.delta:delta-spark_2.12:3.3.3",
        "4.1": "io.delta:delta-spark_4.1_2.13:4.4.1",
    },
    "ICEBERG_PACKAGE": {
        "3.5": "org.apache.iceberg:iceberg-spark-runtime-3.5_2.12:1.12.0",
        "4.1": "org.apache.iceberg:iceberg-spark-runtime-4.1_2.13:1.12.0",
    },
}


def package_of(variable: str) -> str:
    builds = _PACKAGES[variable]
    if build := builds.get(".".join(pyspark.__version__.split(".")[:2])):
        return build
    raise StageError(
        "SourceUnsupported",
        f"Stagewatch has {variable.partition('_')[0].title()} for Spark {' and '.join(builds)}. "
        f"For {pyspark.__version__}, add its jar to stack.spark.jars, and its extension to "
        "spark.sql.extensions in stack.spark.conf.",
    )
