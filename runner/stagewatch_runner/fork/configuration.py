"""The application's settings, for the report on how setups differ."""

from __future__ import annotations

import re
from collections.abc import Mapping

from pyspark.sql import SparkSession

from stagewatch_runner.report import clip
from stagewatch_runner.spark.jvm import scala_session, to_python

_MAX_LENGTH = 200
# These only say which application this is, and where it runs.
_INCIDENTAL = re.compile(r"spark\.(master|driver\.host|kubernetes\..*|sql\.warehouse\.dir)")


def describe_settings(spark: SparkSession, planned: Mapping[str, str]) -> Mapping[str, object]:
    """As `settings` of forkResultSchema in api/report.ts. It runs no Spark job."""
    defined = to_python(scala_session(spark).sessionState().conf().getAllDefinedConfs())
    defaults = {key: str(value) for key, value, *_ in defined}
    return {"given": _presentable(planned), "defaults": _presentable(defaults)}


def _presentable(settings: Mapping[str, str]) -> dict[str, str]:
    return {
        clip(key, _MAX_LENGTH): clip(value, _MAX_LENGTH)
        for key, value in settings.items()
        if not _INCIDENTAL.fullmatch(key)
    }
