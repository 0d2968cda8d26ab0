"""Reads the joins, exchanges and scans out of a trial's executed plans."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from stagewatch_runner.report import clip
from stagewatch_runner.spark.operators import ExecutedPlan, Operator, descendants

_MAX_ITEMS = 16
_MAX_LENGTH = 100
_CACHE_SCAN = re.compile(r"InMemoryTableScan|Scan In-memory table")
# Comet's own operators, and those that only join others up.
_NO_WORK = re.compile(r"Comet|AdaptiveSparkPlan|AQEShuffleRead|WholeStageCodegen|Subquery|Reused")
_FALLBACK = re.compile(r"\[COMET: (.*)\]")
_EXPRESSION_ID = re.compile(r"#\d+L?")
_PARTITIONING = re.compile(r"Exchange (.*), [A-Z_]+, \[")


class ExecutedPlans:
    def __init__(
        self, plans: Sequence[ExecutedPlan], folders: Mapping[str, str], cached: Collection[str]
    ) -> None:
        """`folders` has each dataset's folder; those in `cached` were cached before the trial."""
        self.plans = plans
        self.text = "\n".join(plan.text for plan in plans)
        # Longest first, since one table may be a partition of another.
        self._folders = dict(sorted(folders.items(), key=lambda each: -len(each[1])))
        self._cached = cached
        self._roots = [root for plan in plans for root in plan.roots]
        self.operators = list(self._executed(self._roots, set()))
        self.joins = [each for each in self.operators if _is_join(each)]

    def datasets(self, under: Iterable[Operator] | None = None) -> set[str]:
        """The datasets that the plans read, from files or through a cache."""
        tops = self._roots if under is None else under
        found = (self._dataset(operator) for top in tops for operator in descendants(top))
        return {dataset for dataset in found if dataset}

    def summary(self, fallbacks: list[str]) -> dict[str, list[str]]:
        exchanges = [each for each in self.operators if each.name.endswith("Exchange")]
        scans = [each for each in self.operators if "Scan" in each.name]
        native = [each for each in self.operators if each.name.startswith("Comet")]
        others = [each.name for each in self.operators if not _NO_WORK.match(each.name)]
        count = f"{len(native)} of {len(native) + len(others)} operators"
        return {
            **(
                {"native": _bounded([count, *dict.fromkeys(others)])} if native or fallbacks else {}
            ),
            **({"fallbacks": fallbacks} if fallbacks else {}),
            "joins": _bounded([join.name for join in self.joins]),
            "exchanges": _bounded([_describe_exchange(exchange) for exchange in exchanges]),
            "scans": _bounded([self.describe_scan(scan) for scan in scans]),
        }

    def fallbacks(self) -> list[str]:
        """Why Comet left operators to Spark, if the plans were explained by it."""
        reasons = (each.strip() for each in _FALLBACK.findall(self.text))
        return _bounded(list(dict.fromkeys(_EXPRESSION_ID.sub("", each) for each in reasons)), 200)

    def _executed(self, operators: Iterable[Operator], seen: set[object]) -> Iterator[Operator]:
        """The plan under a cache runs only to fill it, however often the cache is scanned."""
        for operator in operators:
            if operator in seen:
                continue
            seen.add(operator)
            yield operator
            if _CACHE_SCAN.match(operator.name):
                filling = tuple(each.description for each in descendants(operator))[1:]
                if filling in seen or self._cached_table(operator):
                    continue
                seen.add(filling)
            yield from self._executed(operator.children, seen)

    def _cached_table(self, cache_scan: Operator) -> str | None:
        _, *below = descendants(cache_scan)
        work = [each for each in below if each.name != "ColumnarToRow"]
        dataset = self._dataset(work[0]) if len(work) == 1 else None
        return dataset if dataset in self._cached else None

    def _dataset(self, operator: Operator) -> str | None:
        if not operator.children:
            for dataset, folder in self._folders.items():
                if any(folder.rstrip("/") + end in operator.description for end in "/]["):
                    return dataset
        return None

    def describe_scan(self, scan: Operator) -> str:
        if _CACHE_SCAN.match(scan.name):
            return f"InMemoryTableScan {self._cached_table(scan) or ''}".strip()
        if dataset := self._dataset(scan):
            bucketed = " (bucketed)" if "Bucketed: true" in scan.description else ""
            return f"{' '.join(scan.name.split()[:2])} {dataset}{bucketed}"
        return scan.name


def _is_join(operator: Operator) -> bool:
    return "Join" in operator.name.split(" ")[0] or operator.name == "CartesianProduct"


def _describe_exchange(exchange: Operator) -> str:
    partitioning = _PARTITIONING.match(exchange.description)
    if not partitioning:
        return exchange.name
    return f"Exchange {_EXPRESSION_ID.sub('', partitioning[1])}"


def _bounded(items: list[str], length: int = _MAX_LENGTH) -> list[str]:
    if len(items) > _MAX_ITEMS:
        items = [*items[: _MAX_ITEMS - 1], f"and {len(items) - _MAX_ITEMS + 1} more"]
    return [clip(item, length) for item in items]
