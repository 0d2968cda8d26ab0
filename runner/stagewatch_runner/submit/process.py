"""Runs a command to its end, and leaves none of its processes behind."""

from __future__ import annotations

import os
import signal
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from stagewatch_runner.errors import StageError

_CHUNK_BYTES = 2**16
_HEAD_BYTES = 16 * 2**20
_TAIL_CHUNKS = 256
_STOP_SECONDS = 3


class Command(NamedTuple):
    words: Sequence[str]
    env: Mapping[str, str]
    folder: str
    log: Path
    # Gets stdout, which otherwise goes to the log too.
    rows: Path | None = None


class ProcessExit(NamedTuple):
    seconds: float
    # None if it ran out of time.
    exit_code: int | None


def execute(command: Command, timeout_seconds: float) -> ProcessExit:
    with ExitStack() as stack:
        log = stack.enter_context(command.log.open("wb", buffering=0))
        rows = stack.enter_context(command.rows.open("wb")) if command.rows else None
        source, sink = os.pipe()
        copying = _LogWriter(source, log)
        copying.start()
        stack.callback(copying.join, _STOP_SECONDS)
        stack.callback(os.close, sink)
        start = time.perf_counter()
        process = _start(command, rows or sink, sink)
        stack.callback(_end_group, process)
        # Popen's own time-out polls, which would add to the time.
        waiting = threading.Thread(target=process.wait, daemon=True)
        waiting.start()
        waiting.join(timeout_seconds or None)
        ending = ProcessExit(time.perf_counter() - start, process.returncode)
    if copying.error:
        message = f"Cannot write {command.log}: {copying.error.strerror}."
        raise StageError("StorageUnavailable", message)
    return ending


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For clean-up. Ctrl-C reaches the runner twice: from the terminal, and from the CLI."""
    handlers = {
        each: signal.signal(each, signal.SIG_IGN) for each in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)


def _start(command: Command, stdout: IO[bytes] | int, stderr: int) -> subprocess.Popen[bytes]:
    try:
        return subprocess.Popen(
            command.words,
            cwd=command.folder,
            env=command.env,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            start_new_session=True,
        )
    except OSError as error:
        raise StageError("JobFailed", f"Cannot run {command.words[0]}: {error.strerror}.") from None


def _end_group(process: subprocess.Popen[bytes]) -> None:
    with uninterrupted(), suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            process.wait(_STOP_SECONDS)
        os.killpg(process.pid, signal.SIGKILL)


class _LogWriter(threading.Thread):
    """A job may print gigabytes. Its log gets the beginning and the end."""

    def __init__(self, source: int, log: IO[bytes]) -> None:
        super().__init__(daemon=True)
        self._source, self._log = source, log
        self.error: OSError | None = None

    def run(self) -> None:
        tail: deque[bytes] = deque(maxlen=_TAIL_CHUNKS)
        head = total = 0
        while chunk := os.read(self._source, _CHUNK_BYTES):
            if total < _HEAD_BYTES:
                self._write(chunk)
                head += len(chunk)
            else:
                tail.append(chunk)
            total += len(chunk)
        os.close(self._source)
        if left_out := total - head - sum(map(len, tail)):
            self._write(f"\n[{left_out:,} bytes are left out]\n".encode())
        self._write(b"".join(tail))

    def _write(self, chunk: bytes) -> None:
        """It goes on reading after an error, or the job would wait for ever on a full pipe."""
        try:
            self._log.write(chunk)
        except OSError as error:
            self.error = error
