"""A parameter fills a Hive variable as a value, and never as SQL."""

import pytest
from harness import json_lines, sql

from stagewatch_runner.errors import StageError


@pytest.fixture
def row(harness):
    def row(script, **params):
        (found,) = json_lines(harness.query([], sql(script), params=params) / "answer.jsonl")
        return found

    return row


@pytest.mark.parametrize(
    "value", ["north", "", 'it\'s "so"\\', "' OR 1=1 --", "${env:HOME}", "é\n"]
)
def test_in_quotes_a_value_stays_text(row, value):
    found = row("""SELECT '${hivevar:area}' AS a, "in ${area}" AS b -- ${unset}""", area=value)
    assert found == {"a": value, "b": f"in {value}"}


def test_outside_quotes_it_is_a_name_or_a_number(row):
    assert row("SELECT 1-${n} AS `${name}`", n="-2", name="three") == {"three": 3}
    with pytest.raises(StageError, match=r"query.sql:1: outside quotes, \$\{n\} takes a name or"):
        row("SELECT ${n} AS n", n="1 UNION SELECT 2")


def test_a_script_can_set_its_own(row):
    script = "SET hivevar:a=1 + 1; SET b=3; SELECT ${hivevar:a} AS a, ${b} AS b"
    assert row(script, b="4") == {"a": 2, "b": 3}


def test_an_unset_one_is_refused_by_name(row):
    with pytest.raises(StageError, match=r"query.sql:2: \$\{hivevar:area\} is not set.*area=VALUE"):
        row("SET a=1;\nSELECT '${hivevar:area}' AS a")
