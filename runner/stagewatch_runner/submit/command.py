"""The job's own command line, with what the guard and the measuring add to it."""

from __future__ import annotations

import base64
import os
import re
from collections.abc import Mapping
from pathlib import PurePath

import pyspark

from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.spark.comet import explaining
from stagewatch_runner.spark.session import with_variables
from stagewatch_runner.submit.scratch import Scratch

_OUTPUT_MARK = "{output}"
# Flags with a value, for its main class and for spark-sql.
_OF_THE_JOB = re.compile(r"-[defi]|--(class|hivevar|hiveconf|define|database)")
_PACKAGES = "spark.jars.packages"
# Before the runner starts its own Spark, which changes the time zone among others.
_INHERITED = dict(os.environ)


def words_of(plan: SubmitPlan, scratch: Scratch) -> list[str]:
    job = plan["job"]
    # A plain path also serves Python's own open().
    output = scratch.uri("output").removeprefix("file:")
    words = [*options_of(plan), *_as_options(_settings(plan, scratch)), *job["application"]]
    return [word.replace(_OUTPUT_MARK, output) for word in words]


def helper_words(plan: SubmitPlan, scratch: Scratch, conf: Mapping[str, str]) -> list[str]:
    """For a Python script of ours, with the job's own Spark, jars and guard."""
    program, *options = options_of(plan)
    kept, words = [], iter(options)
    for word in words:
        if _OF_THE_JOB.fullmatch(word):
            next(words)
        elif word not in ("-S", "--silent"):
            kept.append(word)
    settings = {**_settings(plan, scratch), **conf, "spark.eventLog.enabled": "false"}
    return [re.sub(r"sql$", "submit", program), *kept, *_as_options(settings)]


def options_of(plan: SubmitPlan) -> list[str]:
    """With the program before them."""
    program, *options = plan["job"]["command"]
    if "study" not in plan:
        return [program, *options]
    home = os.environ.get("SPARK_HOME") or PurePath(pyspark.__file__).parent
    stack = with_variables(plan["study"]["conf"])
    # The job's own list of packages begins with the stack's.
    packages = {key: value for key, value in plan["job"]["conf"].items() if key == _PACKAGES}
    last = _as_options(with_variables(packages))
    return [f"{home}/bin/{program}", *_as_options(stack), *options, *last]


def _as_options(conf: Mapping[str, str]) -> list[str]:
    return [word for pair in conf.items() for word in ("--conf", "=".join(pair))]


def environment_of(plan: SubmitPlan, scratch: Scratch) -> dict[str, str]:
    job = plan["job"]
    env = {name: value for name, value in _INHERITED.items() if name not in job["unset"]}
    env |= job["env"]
    agent = _agent(plan["guard"], plan, scratch)
    return {**env, "JAVA_TOOL_OPTIONS": f'{env.get("JAVA_TOOL_OPTIONS", "")} "{agent}"'.strip()}


def _settings(plan: SubmitPlan, scratch: Scratch) -> dict[str, str]:
    """Of two that name the same key, spark-submit takes the later."""
    given = plan["job"]["conf"]

    def added(key: str, separator: str, value: str) -> dict[str, str]:
        return {key: separator.join(filter(None, (given.get(key), value)))}

    # Our executors have the jar where their driver has it, and YARN puts it into each container's
    # folder. Elsewhere an executor fails for lack of it.
    jar = plan["guard"] if "study" in plan else PurePath(plan["guard"]).name
    agent = _agent(jar, plan, scratch)
    return {
        "spark.sql.warehouse.dir": given.get("spark.sql.warehouse.dir", scratch.uri("warehouse")),
        **explaining(" ".join([*plan["job"]["command"], *plan["varied"].values()])),
        **plan["varied"],
        "spark.eventLog.enabled": "true",
        "spark.eventLog.dir": scratch.uri("events"),
        "spark.eventLog.compress": "false",
        "spark.eventLog.rolling.enabled": "false",
        "spark.yarn.maxAppAttempts": "1",
        "spark.yarn.submit.waitAppCompletion": "true",
        **added("spark.yarn.tags", ",", scratch.name),
        **added("spark.yarn.dist.files", ",", f"file:{plan['guard']}"),
        **added("spark.yarn.appMasterEnv.JAVA_TOOL_OPTIONS", " ", agent),
        **added("spark.executorEnv.JAVA_TOOL_OPTIONS", " ", agent),
    }


def _agent(jar: str, plan: SubmitPlan, scratch: Scratch) -> str:
    """As Routes.java reads it."""
    orders = "\n".join([scratch.uri(), str(plan["clonedAt"]), *plan["writes"]])
    return f"-javaagent:{jar}={base64.urlsafe_b64encode(orders.encode()).decode()}"
