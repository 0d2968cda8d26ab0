"""Starts and stops the JVM and the Spark application."""

from __future__ import annotations

import logging
import os
import re
import subprocess
import sys
import threading
import time
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyspark
from pyspark import SparkConf, SparkContext
from pyspark.sql import SparkSession

import stagewatch_runner
from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import RUNNER_VARIABLE, SparkApplication
from stagewatch_runner.spark.packages import package_of
from stagewatch_runner.spark.shared_classes import with_shared_classes

_STOP_SECONDS = 15
# For the JVM that spark-submit starts only to print the driver's command line.
_LAUNCHER_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
_CLASS_PATH_SETTINGS = ("spark.jars", "spark.hadoop.", "spark.driver.extraClassPath")
_ZONE_OFFSET = re.compile(r"(?:UTC|GMT)?([+-])(\d\d?(?::\d\d)?)")


def start(application: SparkApplication, work: Path) -> SparkSession:
    if (wanted := application.get("sparkVersion", pyspark.__version__)) != pyspark.__version__:
        message = f"sparkVersion is {wanted}, but the image has Spark {pyspark.__version__}."
        raise StageError("SparkUnavailable", f"{message} Set `image` to one that has it.")
    conf = {**_defaults(work), **with_variables(application["conf"])}
    conf["spark.app.name"] = application["name"]
    conf["spark.executorEnv.TZ"] = _adopt_time_zone(conf["spark.sql.session.timeZone"])
    # Shipped code is compiled, so the executors need this very Python.
    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    os.environ.setdefault("SPARK_LAUNCHER_OPTS", _LAUNCHER_OPTIONS)
    with _starting(conf):
        spark = SparkSession.builder.config(map=dict(with_shared_classes(conf))).getOrCreate()
    spark.sparkContext.addPyFile(str(_zip_runner(work)))
    spark.sparkContext.stop = _refuse_to_stop  # type: ignore[method-assign]
    # These loggers repeat, with a Java stack, errors that the runner reports itself.
    for name in ("SQLQueryContextLogger", "DataFrameQueryContextLogger"):
        logging.getLogger(name).disabled = True
    return spark


def start_jvm_only(conf: Mapping[str, str], work: Path) -> None:
    """For Hadoop's client, which needs no Spark application, but may need the user's jars."""
    settings = {key: value for key, value in conf.items() if key.startswith(_CLASS_PATH_SETTINGS)}
    own = with_shared_classes({**_defaults(work), **settings, "spark.driver.memory": "256m"})
    with _starting(own):
        SparkContext._ensure_initialized(conf=SparkConf().setAll(list(own.items())))


def shut_down() -> None:
    """Gives Spark a moment to release its executors and close its event log, then ends the JVM."""
    context = SparkContext._active_spark_context
    if context:
        # PySpark's own stop also waits up to half a second for a thread that ends with us anyway.
        stopping = threading.Thread(target=context._jsc.stop, daemon=True)
        stopping.start()
        stopping.join(_STOP_SECONDS)
    gateway: Any = SparkContext._gateway
    if gateway and gateway.proc:
        # The JVM exits, running its shutdown hooks, when its input closes.
        gateway.proc.stdin.close()
        try:
            gateway.proc.wait(5)
        except subprocess.TimeoutExpired:
            gateway.proc.kill()


def with_variables(conf: Mapping[str, str]) -> dict[str, str]:
    return {key: expand_variables(value) for key, value in conf.items()}


def expand_variables(setting: str) -> str:
    def value_of(token: re.Match[str]) -> str:
        if token[1] == "AWS_CREDENTIAL_CHAIN":
            return _aws_credential_chain()
        if token[1].endswith("_PACKAGE"):
            return package_of(token[1])
        if token[1] not in os.environ:
            raise StageError("UnsupportedPlan", f"The plan uses {token[0]}, which is not set.")
        return os.environ[token[1]]

    return re.sub(RUNNER_VARIABLE, value_of, setting)


def _aws_credential_chain() -> str:
    """Spark 3's Hadoop is built on the first AWS SDK, and later ones on the second."""
    if pyspark.__version__.startswith("3."):
        return "com.amazonaws.auth.DefaultAWSCredentialsProviderChain"
    return "software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider"


@contextmanager
def _starting(conf: Mapping[str, str]) -> Iterator[None]:
    try:
        yield
    except Exception as error:
        message = f"Spark did not start: {summarize(error)}"
        # The JVM ends before it can say so, and its reason is in the log.
        jars = [conf[key] for key in ("spark.jars.packages", "spark.jars") if conf.get(key)]
        if jars and "JAVA_GATEWAY_EXITED" in message:
            message += f"\nIt may not have found one of its jars: {','.join(jars)}"
        raise StageError("SparkUnavailable", message, retryable=True) from error


def _defaults(work: Path) -> dict[str, str]:
    return {
        "spark.sql.session.timeZone": "UTC",
        "spark.log.level": "WARN",
        "spark.ui.showConsoleProgress": "false",
        # Plans must show whole paths, which tell the dataset that a scan reads.
        "spark.sql.maxMetadataStringLength": "1000",
        # The working directory and the home directory may not be writable.
        "spark.sql.warehouse.dir": (work / "warehouse").as_uri(),
        "spark.jars.ivy": str(work / "ivy"),
    }


def _adopt_time_zone(zone: str) -> str:
    """PySpark converts timestamps in the zone of the process, not in that of the session."""
    if offset := _ZONE_OFFSET.fullmatch(zone):
        # POSIX counts hours westwards.
        zone = f"UTC{'-' if offset[1] == '+' else '+'}{offset[2]}"
    os.environ["TZ"] = zone
    time.tzset()
    return zone


def _zip_runner(work: Path) -> Path:
    package = Path(stagewatch_runner.__file__).parent
    archive = work / f"{package.name}.zip"
    with zipfile.ZipFile(archive, "w", strict_timestamps=False) as zipped:
        for file in package.rglob("*.py"):
            zipped.write(file, file.relative_to(package.parent))
    return archive


def _refuse_to_stop() -> None:
    raise RuntimeError("a query may not call spark.stop(), since its application has other work")
