"""Turns any exception into a short message that starts at the user's own file and line."""

from __future__ import annotations

import errno
import linecache
import re
import subprocess
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from py4j.protocol import Py4JJavaError, Py4JNetworkError
from pyspark import SparkContext
from pyspark.errors import PySparkException

from stagewatch_runner.errors import StageError
from stagewatch_runner.user_code.loader import PACKAGE_PREFIX

OUT_OF_MEMORY = "OutOfMemory"

# Spark's JVMs exit with this when their heap is full.
_HEAP_EXIT_CODE = 52
_EXIT_SECONDS = 10
_MORE_HEAP = (
    "Raise stack.spark.memory. If the rows are collected or broadcast, raise "
    "stack.spark.driver.memory, or use the noop, csv or parquet sink."
)
_MORE_OVERHEAD = "Python workers use memory beside the heap, so raise stack.spark.memoryOverhead."
_LACK_OF_MEMORY = {
    rf"OutOfMemoryError|exit(ed with)? code {_HEAP_EXIT_CODE}\b": _MORE_HEAP,
    r"OOMKilled": _MORE_OVERHEAD,
}
_INFRASTRUCTURE = {
    "ExecutorLost": re.compile(r"ExecutorLostFailure|FetchFailedException"),
    "SparkUnavailable": re.compile(
        r"Master removed our application|masters are unresponsive|SparkContext was shut down"
        r"|stopped SparkContext|KubernetesClientException"
    ),
    "StorageUnavailable": re.compile(
        r"java\.net\.(Connect|NoRouteToHost|SocketTimeout|UnknownHost)Exception"
        r"|(BlockMissing|ConnectTimeout|SafeMode)Exception|could only be written to"
        r"|All datanodes .* are bad|No space left on device"
    ),
}
_REMEDIES = {
    r"could only be written to|All datanodes .* are bad": (
        "HDFS is full or has lost its datanodes. If it is full, raise stack.hdfs.datanodes"
        " or enlarge their claims."
    ),
    r"exit(ed with)? code 137\b": f"It was killed, perhaps for its memory. {_MORE_OVERHEAD}",
    r"[Ww]orker lost|RPC client disassociated": (
        f"If its pod shows OOMKilled, it lacked memory. {_MORE_OVERHEAD}"
    ),
    r"No space left on device": (
        "A disk is full. For an executor's, raise stack.spark.scratch; else free the node's."
    ),
}
_ENDS_OF_SPARK = (OUT_OF_MEMORY, "DriverLost", "SparkUnavailable")
_STOPPING = re.compile(r"SparkContext was shut down|stopped SparkContext|^Py4JJavaError$")
_PYTHON_FRAME = re.compile(r'File "([^"]+)", line (\d+)')
_WORKER_ERROR = re.compile(r"Traceback \(most recent call last\):\n(?:[ |].*\n)+(\S.*)")
_PREAMBLE = re.compile(r"^(?:org\.apache\.spark\.[\w.$]+: |Job aborted .*\(TID \d+\) \(.*?\): )+")
_WRAPPER = re.compile(
    r"Exception thrown in awaitResult|^java\.util\.concurrent\.ExecutionException"
)
_SQL_LINE = re.compile(r"\bline (\d+),? pos")


@contextmanager
def blaming(
    reason: str, origin: str, code: str | None = None, sql_line: int | None = None
) -> Iterator[None]:
    """Blames errors on the innermost frame in the folder `code`, or else on `origin`."""
    try:
        yield
    except StageError:
        raise
    except (Exception, SystemExit) as error:
        text = _full_text(error)
        raise _outage(error, text) or StageError(
            reason, _locate(error, text, origin, code, sql_line)
        ) from error


def diagnose(error: BaseException) -> StageError:
    """Turns an error into a StageError, if no `blaming` block has done so."""
    if isinstance(error, StageError):
        return error
    if isinstance(error, KeyboardInterrupt):
        return StageError("Terminated", "The Job was told to stop.", retryable=True)
    # Once Spark is gone, each clean-up fails in turn and hides the cause.
    for earlier in _chain(error):
        if isinstance(earlier, StageError) and earlier.reason in _ENDS_OF_SPARK:
            return earlier
    text = _full_text(error)
    return _outage(error, text) or StageError("RunnerError", summarize(error))


def lost_executor(message: str) -> StageError:
    lost = StageError("ExecutorLost", _with_remedy(message, message), retryable=True)
    return _out_of_memory(message, message) or lost


def summarize(error: BaseException) -> str:
    """The error's own words, without stacks and query plans."""
    if isinstance(error, SyntaxError):
        return f"SyntaxError: {error.msg}"
    if not isinstance(error, (Py4JJavaError, PySparkException)):
        text = f"{type(error).__name__}: {error}"
    elif worker_errors := _WORKER_ERROR.findall(str(error)):
        text = worker_errors[-1]
    else:
        text = (_java_text(error) if isinstance(error, Py4JJavaError) else str(error)).strip()
        text = _PREAMBLE.sub("", text.partition("\n")[0]).rstrip(";")
    return re.sub(
        rf"{PACKAGE_PREFIX}\w+\.(trial\d+\.)?|stagewatch_runner\.errors\.StageError: ", "", text
    )


def with_remedy(error: BaseException) -> str:
    """The summary, and what to do if the cause, however deep, is a full disk."""
    return _with_remedy(summarize(error), _full_text(error))


def is_disk_full(error: BaseException) -> bool:
    return "No space left on device" in _full_text(error)


def _with_remedy(summary: str, text: str) -> str:
    remedy = next((r for symptom, r in _REMEDIES.items() if re.search(symptom, text)), None)
    return f"{summary} ({remedy})" if remedy else summary


def _chain(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__context__


def _out_of_memory(summary: str, text: str) -> StageError | None:
    for symptom, remedy in _LACK_OF_MEMORY.items():
        if re.search(symptom, text):
            return StageError(OUT_OF_MEMORY, f"Spark ran out of memory ({summary}). {remedy}")
    return None


def _driver_lost() -> StageError | None:
    """Explains why the driver's JVM ended, or returns None if it is still running.

    A dying JVM stops Spark before it exits, so this waits a moment.
    """
    gateway: Any = SparkContext._gateway
    try:
        code = gateway.proc.wait(_EXIT_SECONDS)
    except subprocess.TimeoutExpired:
        return None
    ending = f"The driver's JVM ended with exit code {128 - code if code < 0 else code}"
    lost = StageError("DriverLost", f"{ending}.", retryable=True)
    return _out_of_memory(ending.replace("The", "the"), ending) or lost


def _java_text(error: Py4JJavaError) -> str:
    """Returns the cause's text, past wrappers that say only that another thread failed."""
    cause = error.java_exception
    while _WRAPPER.search(str(cause)) and cause.getCause():
        cause = cause.getCause()
    return str(cause)


def _full_text(error: BaseException) -> str:
    """Returns the driver's frames, then the error's text with the failed executor's frames."""
    try:
        return "".join(traceback.format_tb(error.__traceback__)) + str(error)
    except Exception:  # A Java error's text is fetched from the JVM, which may be gone.
        return type(error).__name__


def _outage(error: BaseException, text: str) -> StageError | None:
    is_cut_off = any(isinstance(cause, Py4JNetworkError) for cause in _chain(error))
    is_stopping = isinstance(error, ConnectionError) or _STOPPING.search(text)
    if (is_cut_off or is_stopping) and (lost := _driver_lost()):
        return lost
    if is_cut_off:
        return StageError("DriverLost", "The driver's JVM does not answer.", retryable=True)
    if isinstance(error, OSError) and error.errno == errno.ENOSPC:
        return StageError("StorageUnavailable", with_remedy(error), retryable=True)
    if isinstance(error, (Py4JJavaError, PySparkException)):
        if lack := _out_of_memory(summarize(error), text):
            return lack
        if "UnsupportedClassVersionError" in text:
            advice = "The image's Java is too old for it. Reading files takes Java 17 or later."
            return StageError("UnsupportedImage", f"{summarize(error)} ({advice})")
        for reason, symptom in _INFRASTRUCTURE.items():
            if symptom.search(text):
                return StageError(reason, with_remedy(error), retryable=True)
    return None


def _locate(
    error: BaseException, text: str, origin: str, code: str | None, sql_line: int | None
) -> str:
    summary = summarize(error)
    if "spark.driver.maxResultSize" in summary:
        summary += " (A large result needs the noop, csv or parquet sink, or a larger driver.)"
    if sql_line is not None:
        position = _SQL_LINE.search(text)
        return f"{origin}:{position[1] if position else sql_line}: {summary}"
    frames = [(file, int(line)) for file, line in _PYTHON_FRAME.findall(text)]
    if isinstance(error, SyntaxError) and error.filename:
        frames.append((error.filename, error.lineno or 1))
    for file, line in reversed(frames):
        if code and Path(file).is_relative_to(code):
            source = linecache.getline(file, line).strip()
            return f"{Path(file).relative_to(code)}:{line}: {summary}\n    {source}"
    return f"{origin}: {summary}"
