"""Optuna's TPE and its random search, each on tables of true times. Prints what each would pick.

Each try is one application, with a warm-up unless it is a job. Neither spends anything on a
confirmation, and each picks the settings whose mean time was the least.
"""

from __future__ import annotations

import json
import math
import random
import sys
from collections import defaultdict
from statistics import mean
from typing import Any

import optuna


def search(sampler: optuna.samplers.BaseSampler, world: Any, noise: random.Random) -> int:
    study, spent = optuna.create_study(sampler=sampler), 0.0
    seen: defaultdict[int, list[float]] = defaultdict(list)
    while spent < world["budget"]:
        trial, place = study.ask(), 0
        for knob, size in enumerate(world["sizes"]):
            place = place * size + trial.suggest_int(str(knob), 0, size - 1)
        seconds = world["totals"][place] * math.exp(noise.gauss(0, world["noise"]))
        study.tell(trial, math.log(seconds))
        seen[place].append(seconds)
        spent += world["start"] + world["passes"] * seconds
    return min(seen, key=lambda place: mean(seen[place]))


optuna.logging.set_verbosity(optuna.logging.ERROR)
worlds = json.load(sys.stdin)
samplers = {"tpe": optuna.samplers.TPESampler, "random": optuna.samplers.RandomSampler}
picks = {
    name: [search(kind(seed=at), world, random.Random(at)) for at, world in enumerate(worlds)]
    for name, kind in samplers.items()
}
print(json.dumps(picks))
