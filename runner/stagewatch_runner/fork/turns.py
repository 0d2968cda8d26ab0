"""Which cell of a group has the next trial, and when the group has had enough. No Spark here."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from stagewatch_runner.plan import CellGroup

# The most that a cell may spend, in allowances, so that a slow one does not starve a quick one.
_MOST_ALLOWANCES = 1.5
# A young JVM's few slow seconds matter little to a trial this long, and a warm-up costs much.
_NO_WARMUP_SECONDS = 60


class Turn(NamedTuple):
    cell: str
    timed: bool


class Turns:
    """Iterate over it, and `record` each turn's trial or `drop` its cell before taking the next."""

    def __init__(self, group: CellGroup, seed: str) -> None:
        self.group = group
        # The seconds of each trial, of the cells that have not dropped out.
        self.warmups: dict[str, list[float]] = {cell: [] for cell in group["cells"]}
        self.timed: dict[str, list[float]] = {cell: [] for cell in group["cells"]}
        self._seed = seed

    def __iter__(self) -> Iterator[Turn]:
        yield from self._warm_up()
        yield from self._time()

    def record(self, turn: Turn, seconds: float) -> None:
        (self.timed if turn.timed else self.warmups)[turn.cell].append(seconds)

    def drop(self, cell: str) -> None:
        del self.warmups[cell], self.timed[cell]

    def one_by_one(self) -> list[Turns]:
        """Each cell as a group of its own, which keeps its warm-ups but is timed anew."""
        parts = []
        for cell, warmups in self.warmups.items():
            group = self.group.copy()
            group["cells"] = [cell]
            parts.append(Turns(group, self._seed))
            parts[-1].warmups[cell] = list(warmups)
        return parts

    def trials_left(self, cell: str, seconds: float) -> int:
        """About how many more the cell will have, if each takes `seconds`."""
        group, warmups, timed = self.group, len(self.warmups[cell]), len(self.timed[cell])
        to_time = _fitting(group["repetitions"], group.get("timedSeconds"), seconds)
        to_warm = _fitting(group["warmups"], group.get("warmupSeconds"), seconds)
        if timed:
            return max(to_time - timed, 0)
        if "warmupSeconds" in group and seconds >= _NO_WARMUP_SECONDS:
            return max(to_time - warmups, 0)
        return max(to_warm - warmups, 0) + to_time

    def _warm_up(self) -> Iterator[Turn]:
        allowance = self.group.get("warmupSeconds")
        for number in range(self.group["warmups"]):
            for cell in _mirrored_if_odd(self.group["cells"], number):
                had = self.warmups.get(cell)
                # It is ahead if the fork's opening has given it this trial.
                if had is None or len(had) > number:
                    continue
                if len(had) < 2 or not _sits_out(had, allowance):
                    yield Turn(cell, timed=False)
            if number == 0 and allowance is not None and self._needs_no_warm_up():
                self.warmups, self.timed = self.timed, self.warmups
                return
            if _is_spent(self.warmups, allowance):
                return

    def _needs_no_warm_up(self) -> bool:
        return all(len(had) == 1 and had[0] >= _NO_WARMUP_SECONDS for had in self.warmups.values())

    def _time(self) -> Iterator[Turn]:
        listed, allowance = self.group["cells"], self.group.get("timedSeconds")
        # 1 if the first pass has counted as timed. Its block then ends with the mirror of that.
        first = int(any(self.timed.values()))
        resting: set[str] = set()
        for number in range(first, self.group["repetitions"]):
            block, half = divmod(number, 2)
            if number == 1 or (number > 0 and half == 0):
                if _is_spent(self.timed, allowance):
                    return
                resting = {cell for cell, had in self.timed.items() if _sits_out(had, allowance)}
            order = listed if block < first else _shuffled(listed, f"{self._seed}/{block}")
            for cell in _mirrored_if_odd(order, number):
                if cell in self.timed and cell not in resting:
                    yield Turn(cell, timed=True)


def _shuffled(cells: Sequence[str], seed: str) -> list[str]:
    """Shuffles by position and not by name, so two cells that swap places swap all turns."""
    draws = [hashlib.sha256(f"{seed}/{place}".encode()).digest() for place in range(len(cells))]
    return [cell for _, cell in sorted(zip(draws, cells))]


def _mirrored_if_odd(cells: Sequence[str], number: int) -> Sequence[str]:
    return cells[::-1] if number % 2 else cells


def _spent(trials: Sequence[float]) -> float:
    """Counts each trial as the fastest, so a cold first trial does not use up the allowance."""
    return len(trials) * min(trials, default=0.0)


def _sits_out(trials: Sequence[float], allowance: float | None) -> bool:
    return allowance is not None and _spent(trials) >= _MOST_ALLOWANCES * allowance


def _is_spent(trials: Mapping[str, Sequence[float]], allowance: float | None) -> bool:
    if allowance is None:
        return False
    spent = sum(min(_spent(each), _MOST_ALLOWANCES * allowance) for each in trials.values())
    return spent >= allowance * len(trials)


def _fitting(count: int, allowance: float | None, seconds: float) -> int:
    if allowance is None or seconds <= 0:
        return count
    return min(count, max(math.ceil(allowance / seconds), 1))
