"""The life of the process: read each plan, run its stage, report, and always exit."""

from __future__ import annotations

import json
import logging
import os
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from pyspark.sql import SparkSession

from stagewatch_runner.diagnosis import diagnose
from stagewatch_runner.errors import Interruption, StageError
from stagewatch_runner.external.pin import catalog_application, run_pin
from stagewatch_runner.fork.stage import fork_application, run_fork
from stagewatch_runner.generate import run_generate
from stagewatch_runner.ingest import run_ingest
from stagewatch_runner.plan import PLAN_VERSION, Plan, SparkApplication, SparkPlan, StoragePlan
from stagewatch_runner.preprocess.stage import run_preprocess
from stagewatch_runner.queries.stage import run_queries
from stagewatch_runner.report import Reporter
from stagewatch_runner.spark import session
from stagewatch_runner.spark.executors import await_executors
from stagewatch_runner.spark.jvm import scala_context
from stagewatch_runner.spark.master import watching_master
from stagewatch_runner.spark.storage import Storage
from stagewatch_runner.stage_context import StageContext
from stagewatch_runner.submit.stage import run_submit
from stagewatch_runner.user_code.loader import CodeLoader

_STAGES = ("pin", "generate", "ingest", "preprocess", "query", "fork", "submit")

log = logging.getLogger(__name__)

# It holds the application's warehouse, which a later stage brings back.
_first_scratch: list[str] = []
_told_to_stop = threading.Event()


def main(plans: Iterable[bytes], clean_up: Callable[[], None] = lambda: None) -> NoReturn:
    """Stops at the first stage that fails. Stages share the Spark application of the first."""
    _configure_logging()
    signal.signal(signal.SIGTERM, _interrupt)
    exit_code = 1
    try:
        with tempfile.TemporaryDirectory(prefix="stagewatch-") as work:
            try:
                exit_code = 0 if all(_succeeds(plan, Path(work)) for plan in plans) else 1
            finally:
                signal.signal(signal.SIGTERM, signal.SIG_IGN)
                session.shut_down()
    except Exception:
        log.exception("The Job did not end cleanly")
    finally:
        logging.shutdown()
        with suppress(OSError):
            print(end="", flush=True)
        clean_up()
        # An ordinary exit would wait for any thread that the user's code has left.
        os._exit(exit_code)


def run_spark_stage(plan: SparkPlan, context: StageContext) -> Mapping[str, object]:
    with context.storage.clean_scratch():
        if plan["stage"] == "ingest":
            return run_ingest(plan, context)
        if plan["stage"] == "preprocess":
            return run_preprocess(plan, context)
        if plan["stage"] == "query":
            return run_queries(plan, context)
        if plan["stage"] == "submit":
            return run_submit(plan, context)
        return run_fork(plan, context)


def _succeeds(plan_json: bytes, work: Path) -> bool:
    plan: Plan = json.loads(plan_json)
    reporter = Reporter.to(plan["report"])
    try:
        reporter.result(_run(plan, reporter, work))
    except BaseException as error:
        _report_failure(reporter, error)
        return False
    return True


def _run(plan: Plan, reporter: Reporter, work: Path) -> Mapping[str, object]:
    if plan.get("version") != PLAN_VERSION or plan.get("stage") not in _STAGES:
        raise StageError(
            "UnsupportedPlan",
            f"This runner reads version {PLAN_VERSION} plans for {', '.join(_STAGES)}, but got "
            f"version {plan.get('version')} for {plan.get('stage')}. "
            "Use an operator and a runner of the same release.",
        )
    if plan["stage"] == "pin" and (asking := catalog_application(plan)):
        session.start(asking, work)
    if plan["stage"] == "pin" or plan["stage"] == "generate":
        storage = Storage.without_spark(plan["storage"], plan["conf"], work)
        with storage.clean_scratch():
            if plan["stage"] == "pin":
                return run_pin(plan, storage, reporter)
            return run_generate(plan, storage, reporter, work)
    spark = SparkSession.getActiveSession()
    if spark is None:
        _first_scratch.append(plan["storage"]["scratch"])
        reporter.progress("Starting Spark")
        application = fork_application(plan) if plan["stage"] == "fork" else plan["spark"]
        spark = session.start(_with_warehouse(application, plan["storage"]), work)
    page, application_id = plan["spark"].get("masterPage"), spark.sparkContext.applicationId
    with watching_master(page, application_id, stop=scala_context(spark).stop):
        await_executors(spark, plan["spark"], reporter)
        code = CodeLoader(work, ship=spark.sparkContext.addPyFile)
        context = StageContext(spark, Storage.of(spark, plan["storage"]), code, reporter)
        result = run_spark_stage(plan, context)
        context.storage.remove(_first_scratch[0])
        return result


def _with_warehouse(application: SparkApplication, storage: StoragePlan) -> SparkApplication:
    """Executors write the tables that a query creates, so the driver's own disk would not do."""
    warehouse = f"{storage['fileSystem']}{storage['scratch']}/warehouse"
    return {**application, "conf": {"spark.sql.warehouse.dir": warehouse, **application["conf"]}}


def _report_failure(reporter: Reporter, error: BaseException) -> None:
    # A call that the signal cuts short may fail in its own way.
    failure = diagnose(Interruption() if _told_to_stop.is_set() else error)
    if failure.reason == "RunnerError":
        log.error("Unexpected error", exc_info=error)
    log.error("%s: %s", failure.reason, failure.message)
    reporter.failure(failure)


def _interrupt(*_: object) -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    _told_to_stop.set()
    raise Interruption


def _configure_logging() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger(__package__).setLevel(logging.INFO)
    # Py4J logs a traceback for each call that a time-out or SIGTERM cuts short.
    logging.getLogger().addFilter(lambda record: "KeyboardInterrupt" not in str(record.msg))
