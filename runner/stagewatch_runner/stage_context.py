"""What every stage on Spark works with."""

from dataclasses import dataclass

from pyspark.sql import SparkSession

from stagewatch_runner.report import Reporter
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.user_code.loader import CodeLoader


@dataclass(frozen=True)
class StageContext:
    spark: SparkSession
    storage: Storage
    code: CodeLoader
    reporter: Reporter
