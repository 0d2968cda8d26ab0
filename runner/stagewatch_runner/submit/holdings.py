"""The cores and memory that a job's executors held, which dynamic allocation changes as it runs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

_SIZE = re.compile(r"(\d+)([kmgt]?)i?b?", re.IGNORECASE)
_GIBIBYTES = {"k": 2**-20, "m": 2**-10, "": 2**-10, "g": 1, "t": 2**10}
_LEAST_OVERHEAD = 384 / 1024


class Holdings:
    def __init__(self) -> None:
        self.settings: Mapping[str, str] = {}
        self._core_seconds = 0.0
        self._executor_seconds = 0.0
        self._is_local = False
        # By executor: since when, and its cores.
        self._held: dict[str, tuple[int, int]] = {}

    def add(self, event: Any) -> None:
        name = event["Executor ID"]
        self._is_local = name == "driver"
        self._held[name] = event["Timestamp"], event["Executor Info"]["Total Cores"]

    def remove(self, event: Any) -> None:
        self._release(event["Executor ID"], event["Timestamp"])

    def end(self, milliseconds: float) -> None:
        for name in list(self._held):
            self._release(name, milliseconds)

    def totals(self) -> dict[str, float]:
        """As `held` in api/report.ts. Empty if it never had an executor."""
        if not self._core_seconds:
            return {}
        role = "driver" if self._is_local else "executor"
        heap = self._size(f"spark.{role}.memory") or 1
        overhead = self._size(f"spark.{role}.memoryOverhead") or max(_LEAST_OVERHEAD, heap / 10)
        gib = heap + overhead + self._size("spark.memory.offHeap.size")
        return {"coreSeconds": self._core_seconds, "gibSeconds": gib * self._executor_seconds}

    def _release(self, name: str, milliseconds: float) -> None:
        since, cores = self._held.pop(name, (milliseconds, 0))
        seconds = max(milliseconds - since, 0) / 1e3
        self._core_seconds += cores * seconds
        self._executor_seconds += seconds

    def _size(self, key: str) -> float:
        found = _SIZE.fullmatch(self.settings.get(key, ""))
        return int(found[1]) * _GIBIBYTES[found[2].lower()] if found else 0
