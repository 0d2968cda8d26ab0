"""An application of its own that copies tables to Parquet: FORMAT SOURCE TARGET, repeated."""

from __future__ import annotations

import sys
from typing import Any

from pyspark.sql import SparkSession

if __name__ == "__main__":
    spark: Any = SparkSession.builder.getOrCreate()
    words = iter(sys.argv[1:])
    for kind, source, target in zip(words, words, words):
        path = spark._jvm.org.apache.hadoop.fs.Path(source)
        whole = path.getFileSystem(spark._jsc.hadoopConfiguration()).makeQualified(path)
        spark.read.load(whole.toString(), kind).write.parquet(target)
    spark.stop()
