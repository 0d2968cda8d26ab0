"""When two sets of rows count as the same answer."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from math import inf, nan

import pytest
from pyspark.sql import Row

from stagewatch_runner.answers.answer import Answer
from stagewatch_runner.answers.comparison import Comparison
from stagewatch_runner.answers.digest import digest_of
from stagewatch_runner.answers.values import dump, load
from stagewatch_runner.queries.outputs import Output


def answer(rows, ordered=False, ignored=()):
    columns = [f"c{n}" for n in range(len(rows[0]))]
    plan = {"name": "r", "ordered": ordered, "columns": columns}
    return Answer.of(Output(plan, rows, blame=None), ignored)


def difference(expected, actual, **options):
    return Comparison(
        answer(expected, **options), answer(actual, **options), 1e-9, None
    ).difference()


def digest(rows, **options):
    return digest_of(answer(rows, **options), None)


NOON = datetime(2023, 4, 1, 12, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (None, None),
        (nan, nan),
        (inf, inf),
        (0.0, -0.0),
        (0.1 + 0.2, 0.3),
        (522, 522.0),
        (Decimal("3.00"), 3),
        (Decimal("1.10"), Decimal("1.1")),
        (Decimal("0.1"), 0.1),
        (Decimal("52000000.01"), 52000000.01000002),
        (10**18, 1e18),
        (1e15, 1e15 + 1),
        (date(2023, 4, 1), "2023-04-01"),
        (NOON, NOON.astimezone(timezone(timedelta(hours=2)))),
        (b"ab", bytearray(b"ab")),
        (Row(a=1, b=[0.1 + 0.2]), (1, (0.3,))),
        ({"a": 1, "b": 2.0}, {"b": 2, "a": 1}),
    ],
)
def test_equal_values(left, right):
    assert difference([(left,)], [(right,)]) is None
    stored = answer([(left,)]).rows[0]
    assert dump(load(dump(stored))) == dump(stored)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (None, nan),
        (None, ""),
        (None, 0),
        (nan, 0.0),
        (inf, -inf),
        (1.0, 1.00001),
        (True, 1),
        ("1", 1),
        (10**17, 10**17 + 1),
        (1_700_000_000_001, 1_700_000_000_000.0),
        (10**18 + 1, 1e18),
        (41_234_567_890.0, 41_234_567_891.0),
        (Decimal("1234.56"), Decimal("1234.57")),
        (Decimal("52000000.01"), Decimal("52000000.05")),
        (Decimal("52000000.01"), 52000000.05),
        (52_000_000, Decimal("52000000.01")),
        (NOON, NOON + timedelta(microseconds=1)),
        ([1, 2], [2, 1]),
        ([1], [1, None]),
    ],
)
def test_different_values(left, right):
    found = difference([(left,)], [(right,)])
    assert (len(found.expected), len(found.actual)) == (1, 1)


def test_a_small_difference_names_the_tolerance_that_would_do():
    found = difference([(Decimal("4.965714"),)], [(4.9657142857,)])
    assert found.what.endswith("They agree if verify.relativeTolerance is 1e-06")


def test_a_decimals_last_digit_counts_whatever_the_tolerance():
    sides = [answer([(Decimal("0." + "1" * 36 + last),)]) for last in "12"]
    assert Comparison(*sides, 0.1, None).difference().actual


def test_another_order_in_an_array_is_named_as_such():
    found = difference([(1, [1, 2])], [(1, [2, 1])])
    assert ("Only the order in an array" in found.what, found.columns) == (True, ["c1"])
    assert "order" not in difference([(1, [1, 2])], [(1, [2, 3])]).what


def test_duplicates_count():
    found = difference([(1,), (1,), (2,)], [(1,), (2,), (2,)])
    assert (found.expected, found.actual) == ([[1]], [[2]])


def test_order_counts_only_where_declared():
    rows = [(1,), (2,), (3,)]
    swapped = [(1,), (3,), (2,)]
    assert difference(rows, swapped) is None
    assert "another order, from row 2" in difference(rows, swapped, ordered=True).what


def test_rounding_that_changes_the_sort_order_is_no_difference():
    assert difference([(1.0, 5.0), (1 + 1e-12, 3.0)], [(1 + 1e-12, 5.0), (1.0, 3.0)]) is None


def test_ignored_columns_do_not_count():
    assert difference([(1, "a")], [(1, "b")], ignored=["c1"]) is None


def test_a_digest_depends_on_the_answer_alone():
    rows = [("a", 1.5), ("b", nan), ("b", 2.0)]
    assert digest(rows) == digest(rows[::-1])
    assert digest(rows)["sums"] == {"c1": 3.5}
    others = [[("a", 1.5), ("b", None), ("b", 2.0)], [("a", 1.5), ("b", nan), ("c", 2.0)]]
    assert len({digest(each)["hash"] for each in [rows, *others]}) == 3
    assert digest(rows, ordered=True) != digest(rows[::-1], ordered=True)


def test_summaries_do_not_depend_on_partitions():
    rows = [(n, n / 2) for n in range(10)]
    whole, head, tail = (
        answer(part).summary(frozenset({1})) for part in (rows, rows[:3], rows[3:])
    )
    joined = head.followed_by(tail)
    assert (joined.bag_hash, joined.sequence_hash) == (whole.bag_hash, whole.sequence_hash)
    assert joined.sums[1] == pytest.approx(whole.sums[1])
