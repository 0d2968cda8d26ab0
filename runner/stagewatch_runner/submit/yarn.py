"""Ends a trial's applications on YARN. In cluster mode they outlive their spark-submit."""

from __future__ import annotations

import logging
from typing import Any

from py4j.protocol import Py4JJavaError

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.spark.jvm import java_class

_PATIENCE = {
    "yarn.resourcemanager.connect.max-wait.ms": "2000",
    "yarn.resourcemanager.connect.retry-interval.ms": "500",
    "ipc.client.connect.max.retries": "1",
    "yarn.timeline-service.enabled": "false",
}

log = logging.getLogger(__name__)


def kill_tagged(tag: str, hadoop_conf: Any) -> None:
    conf = java_class("org.apache.hadoop.yarn.conf.YarnConfiguration")(hadoop_conf)
    for key, value in _PATIENCE.items():
        conf.set(key, value)
    client = java_class("org.apache.hadoop.yarn.client.api.YarnClient").createYarnClient()
    try:
        client.init(conf)
        client.start()
        for application in client.getApplications(None, None, {tag}):
            client.killApplication(application.getApplicationId())
    except Py4JJavaError as error:
        log.warning("An application with the tag %s may still run: %s", tag, summarize(error))
    finally:
        client.stop()
