"""The order and the number of a group's trials."""

import re

import pytest
from harness import group

from stagewatch_runner.fork.turns import Turns


def play(turns, **seconds):
    """Warm-ups in lower case. A list gives each trial's time, and ends with the lasting one."""
    order = ""
    for turn in turns:
        times = seconds.get(turn.cell, [1])
        took = times[min(order.lower().count(turn.cell), len(times) - 1)]
        order += turn.cell.upper() if turn.timed else turn.cell
        if took is None:
            turns.drop(turn.cell)
        else:
            turns.record(turn, took)
    return order


def counts(trials):
    return [len(each) for each in trials.values()]


def test_counts_are_kept_to_and_each_block_is_a_permutation_and_its_mirror():
    order = play(Turns(group("abc", 2, 7), "seed"), a=[100])
    assert order[:6] == "abc" + "cba"
    passes = re.findall("...", order[6:])
    assert [sorted(each) for each in passes] == [list("ABC")] * 7
    assert passes[1::2] == [each[::-1] for each in passes[0:6:2]]
    assert len(set(passes[::2])) > 1


def test_cells_that_swap_places_swap_all_their_turns():
    order = play(Turns(group("abc", 2, 20), "seed"))
    assert play(Turns(group("bca", 2, 20), "seed")) == order.translate(
        str.maketrans("abcABC", "bcaBCA")
    )


def test_no_place_is_favoured():
    orders = [play(Turns(group("ab", 0, 2), str(seed))) for seed in range(1000)]
    assert set(orders) == {"ABBA", "BAAB"}
    assert 450 < orders.count("ABBA") < 550


def test_a_cold_first_trial_does_not_use_up_the_allowance():
    turns = Turns(group("ab", 50, 50, warmupSeconds=4, timedSeconds=2.25), "seed")
    play(turns, a=[3.5, 0.5], b=[0.5])
    assert counts(turns.warmups) == [8, 8]
    # Five passes would do, but a block is not cut short.
    assert counts(turns.timed) == [6, 6]


def test_with_an_allowance_the_count_is_a_maximum():
    turns = Turns(group("ab", 2, 3, warmupSeconds=100, timedSeconds=100), "seed")
    play(turns)
    assert (counts(turns.warmups), counts(turns.timed)) == ([2, 2], [3, 3])


def test_a_slow_cell_sits_out_and_does_not_starve_a_quick_one():
    turns = Turns(group("ab", 50, 50, warmupSeconds=2, timedSeconds=4), "seed")
    play(turns, a=[10], b=[0.25])
    assert (counts(turns.warmups), counts(turns.timed)) == ([2, 4], [1, 8])


def test_a_cell_sits_out_only_after_a_whole_block():
    turns = Turns(group("ab", 0, 50, timedSeconds=4), "seed")
    order = play(turns, a=[2], b=[0.25])
    assert (order[:8].count("A"), order[8:]) == (4, "BBBB")


def test_every_cell_is_timed_at_least_once():
    assert play(Turns(group("a", 5, 5, warmupSeconds=0, timedSeconds=0), "seed")) == "aA"


@pytest.mark.parametrize(
    ("allowances", "seconds", "expected"),
    [
        ({"warmupSeconds": 5, "timedSeconds": 5}, 60, ([0, 0], [1, 1])),
        ({"warmupSeconds": 5}, 60, ([0, 0], [3, 3])),
        ({"warmupSeconds": 5, "timedSeconds": 5}, 59, ([1, 1], [1, 1])),
        ({"timedSeconds": 5}, 60, ([2, 2], [1, 1])),
    ],
)
def test_a_first_pass_of_long_trials_counts_as_timed(allowances, seconds, expected):
    turns = Turns(group("ab", 2, 3, **allowances), "seed")
    play(turns, a=[2400], b=[seconds])
    assert (counts(turns.warmups), counts(turns.timed)) == expected


def test_a_first_pass_that_counts_is_followed_by_its_mirror():
    for seed in "12345678":
        assert play(Turns(group("ab", 2, 2, warmupSeconds=5), seed), a=[60], b=[60]) == "abBA"


def test_a_cell_that_drops_out_leaves_the_others_their_turns():
    whole = play(Turns(group("abc", 1, 6, timedSeconds=4), "seed"))
    order = play(Turns(group("abc", 1, 6, timedSeconds=4), "seed"), b=[1, 1, None])
    assert order.count("B") == 2
    assert order.replace("B", "") == whole.replace("B", "")


def test_one_by_one_keeps_the_warm_ups_and_times_anew():
    turns = Turns(group("ba", 2, 2), "seed")
    turns.warmups["b"].append(1)
    turns.timed["a"].append(1)
    assert [play(part) for part in turns.one_by_one()] == ["bBB", "aaAA"]


@pytest.mark.parametrize("seconds", [0.25, 1, 2400])
@pytest.mark.parametrize("allowances", [{}, {"warmupSeconds": 2, "timedSeconds": 4}])
def test_the_trials_left_are_foreseen_at_a_steady_pace(allowances, seconds):
    turns = Turns(group("a", 5, 20, **allowances), "seed")
    foreseen = []
    for turn in turns:
        foreseen.append(turns.trials_left("a", seconds))
        turns.record(turn, seconds)
    assert foreseen == list(range(len(foreseen), 0, -1))
