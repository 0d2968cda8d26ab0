"""What a Job says back. The definition is operator/src/api/report.ts."""

from __future__ import annotations

import base64
import gzip
import json
import logging
import math
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

from stagewatch_runner.errors import StageError
from stagewatch_runner.kubernetes import ConfigMap
from stagewatch_runner.plan import ReportTarget

REPORT_VERSION = 1
MAX_RESULT_BYTES = 600_000
MAX_MESSAGE_LENGTH = 4000
MAX_WARNINGS = 20

_PROGRESS_INTERVAL_SECONDS = 2
_ATTEMPTS = 7

log = logging.getLogger(__name__)


def clip(text: str, limit: int = MAX_MESSAGE_LENGTH) -> str:
    """Counts in UTF-16 units, as the operator does."""
    units = text.encode("utf-16-le", "replace")
    if len(units) <= 2 * limit:
        return text
    return units[: 2 * (limit - 1)].decode("utf-16-le", "ignore") + "…"


def versioned(content: Mapping[str, object]) -> str:
    document = {"version": REPORT_VERSION, **content}
    return json.dumps(document, allow_nan=False, separators=(",", ":"))


class Destination(Protocol):
    def put(self, key: str, content: str | bytes, attempts: int) -> None: ...


class FolderDestination:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def put(self, key: str, content: str | bytes, attempts: int) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        draft = self._folder / f".{key}"
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        draft.replace(self._folder / key)


class ConfigMapDestination:
    def __init__(self, config_map: ConfigMap) -> None:
        self._config_map = config_map

    def put(self, key: str, content: str | bytes, attempts: int) -> None:
        if isinstance(content, str):
            changes = {"data": {key: content}}
        else:
            changes = {"binaryData": {key: base64.b64encode(content).decode()}}
        self._config_map.patch(changes, attempts)


class Reporter:
    def __init__(self, destination: Destination) -> None:
        self._destination = destination
        self._last_progress = -math.inf
        self._start = time.monotonic()

    @classmethod
    def to(cls, target: ReportTarget) -> Reporter:
        if "folder" in target:
            return cls(FolderDestination(Path(target["folder"])))
        return cls(ConfigMapDestination(ConfigMap(target["configMap"])))

    @property
    def seconds(self) -> float:
        """How long the work that it reports on has taken so far."""
        return time.monotonic() - self._start

    @property
    def is_progress_due(self) -> bool:
        return time.monotonic() - self._last_progress >= _PROGRESS_INTERVAL_SECONDS

    def progress(self, message: str, **details: object) -> None:
        """Throttled and best effort. It blocks, so that it can never overlap a timed trial."""
        if not self.is_progress_due:
            return
        log.info("%s", message)
        try:
            content = versioned({"message": clip(message), **details})
            self._destination.put("progress.json", content, attempts=1)
        except (StageError, OSError) as error:
            log.warning("Progress was not reported: %s", error)
        self._last_progress = time.monotonic()

    def failure(self, error: StageError) -> None:
        content = {
            "reason": error.reason,
            "message": clip(error.message),
            "retryable": error.retryable,
            **({"cell": clip(error.cell)} if error.cell else {}),
        }
        self._destination.put("failure.json", versioned(content), _ATTEMPTS)

    def result(self, content: Mapping[str, object]) -> None:
        packed = gzip.compress(versioned(content).encode(), mtime=0)
        if len(packed) > MAX_RESULT_BYTES:
            raise StageError(
                "ReportTooLarge",
                f"The report takes {len(packed):,} bytes; the limit is {MAX_RESULT_BYTES:,}. "
                "Use fewer cells or repetitions.",
            )
        self._destination.put("result.json.gz", packed, _ATTEMPTS)
