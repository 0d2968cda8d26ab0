"""The cores and memory that a job's executors held, which dynamic allocation changes as it runs."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

_SIZE = re.compile(r"(\d+)([bkmgtp]?)i?b?")
_GIBIBYTES = {"b": 2**-30, "k": 2**-20, "m": 2**-10, "g": 1, "t": 2**10, "p": 2**20}
_LEAST_OVERHEAD = 384 / 1024
_OVERHEAD_FACTOR = 0.1


class ExecutorUsage:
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
        gib_seconds = self._executor_gib() * self._executor_seconds
        return {"coreSeconds": self._core_seconds, "gibSeconds": gib_seconds}

    def _release(self, name: str, milliseconds: float) -> None:
        since, cores = self._held.pop(name, (milliseconds, 0))
        seconds = max(milliseconds - since, 0) / 1e3
        self._core_seconds += cores * seconds
        self._executor_seconds += seconds

    def _executor_gib(self) -> float:
        """What Spark asks of YARN or Kubernetes for one."""
        role = "spark.driver" if self._is_local else "spark.executor"
        heap = self._gib(f"{role}.memory", default=1)
        # spark-submit sets the second, higher for Python and R.
        factor = self._setting(f"{role}.memoryOverheadFactor") or (
            self._setting("spark.master").startswith("k8s:")
            and self._setting("spark.kubernetes.memoryOverheadFactor")
        )
        least = self._gib(f"{role}.minMemoryOverhead", default=_LEAST_OVERHEAD)
        derived = max(least, heap * float(factor or _OVERHEAD_FACTOR))
        gib = heap + self._gib(f"{role}.memoryOverhead", default=derived)
        if self._setting("spark.memory.offHeap.enabled") == "true":
            gib += self._gib("spark.memory.offHeap.size", unit="b")
        if (
            self._setting("spark.yarn.isPython") == "true"
            or self._setting("spark.kubernetes.resource.type") == "python"
        ):
            gib += self._gib("spark.executor.pyspark.memory")
        return gib

    def _gib(self, key: str, *, default: float = 0, unit: str = "m") -> float:
        """`unit` is that of a bare number, which differs from setting to setting."""
        found = _SIZE.fullmatch(self._setting(key))
        return int(found[1]) * _GIBIBYTES[found[2] or unit] if found else default

    def _setting(self, key: str) -> str:
        return self.settings.get(key, "").strip().lower()
