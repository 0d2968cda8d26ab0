"""Notices that the standalone master has been replaced.

A new master knows nothing of the application and ends its executors, while the driver waits for the
old one for ever.
"""

from __future__ import annotations

import http.client
import json
import threading
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from stagewatch_runner.errors import StageError

# As seldom as Spark's own heartbeats, so that a trial does not notice.
_POLL_SECONDS = 10.0


@contextmanager
def watching_master(
    page: str | None, application_id: str, stop: Callable[[], object]
) -> Iterator[None]:
    """Calls `stop` once the master has forgotten the application, and gives that as the cause."""
    ended, forgotten = threading.Event(), threading.Event()

    def watch(page: str) -> None:
        while not ended.wait(_POLL_SECONDS):
            if _has_forgotten(page, application_id) and not ended.is_set():
                forgotten.set()
                stop()
                return

    if page:
        threading.Thread(target=watch, args=[page], daemon=True).start()
    try:
        yield
    except Exception:
        if not forgotten.is_set():
            raise
    finally:
        ended.set()
    if forgotten.is_set():
        message = "Spark's master was restarted, which ended the application's executors."
        raise StageError("SparkUnavailable", message, retryable=True)


def _has_forgotten(page: str, application_id: str) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(page, timeout=_POLL_SECONDS) as response:
            state = json.load(response)
        return all(
            each["id"] != application_id for each in state["activeapps"] + state["completedapps"]
        )
    except (OSError, http.client.HTTPException, ValueError, KeyError):
        return False  # The executors work on until a new master has come.
