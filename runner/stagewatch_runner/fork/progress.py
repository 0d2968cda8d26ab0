"""How far a fork has come, as progressReportSchema in api/report.ts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from statistics import median

from stagewatch_runner.fork.cell_record import CellRecord
from stagewatch_runner.fork.turns import Turns


def estimate_progress(
    records: Mapping[str, CellRecord], groups: Iterable[Turns], elapsed: float, gap: float
) -> Mapping[str, object]:
    """Estimates what is left, supposing that each cell goes on at its best pace so far.

    Where cells have an allowance of time, `total` changes with that pace.
    """
    done = sum(len(record.trials) for record in records.values())
    paces = {
        name: min(trial.seconds for trial in record.trials)
        for name, record in records.items()
        if record.trials
    }
    usual = median(paces.values() or [0.0])
    left = {
        name: turns.trials_left(name, paces.get(name, usual))
        for turns in groups
        for name in turns.timed
        if not records[name].samples
    }
    counts = {"done": done, "total": done + sum(left.values())}
    if not done:
        return counts
    to_come = sum(count * (paces.get(name, usual) + gap) for name, count in left.items())
    reruns = [
        paces.get(name, usual)
        for name, record in records.items()
        if "check" in record.cell and record.digests is None and record.cell["sink"] != "collect"
    ]
    return {**counts, "expected": {"seconds": elapsed + to_come, "verifySeconds": sum(reruns)}}
