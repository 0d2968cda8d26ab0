"""What a fork's settings may not bring into status."""

import re
from pathlib import Path

import pytest

from stagewatch_runner.fork import hiding
from stagewatch_runner.fork.configuration import describe_settings

OPERATORS_RULE = Path(__file__).parents[2] / "operator/src/report/secrets.ts"


def test_the_patterns_are_the_operators():
    found = re.findall(r"^const (\w+) = /(.*)/(\w*);$", OPERATORS_RULE.read_text(), re.MULTILINE)
    assert {name: (source.replace(r"\/", "/"), "i" in flags) for name, source, flags in found} == {
        name: (value.pattern, bool(value.flags & re.IGNORECASE))
        for name, value in vars(hiding).items()
        if isinstance(value, re.Pattern)
    }


@pytest.mark.parametrize(
    ("key", "value", "shown"),
    [
        ("spark.my.api.key", "x", "(hidden)"),
        ("spark.hadoop.fs.azure.account.key.lake", "x", "(hidden)"),
        ("spark.executorEnv.PRIVATE_KEY", "x", "(hidden)"),
        ("spark.driver.extraJavaOptions", "-Ddb.passwd=x", "(hidden)"),
        ("spark.jars", "https://me:x@host/a.jar?sig=x", "https://(hidden)@host/a.jar?(hidden)"),
        ("spark.sql.shuffle.partitions", "8", "8"),
    ],
)
def test_a_given_setting(spark, key, value, shown):
    assert describe_settings(spark, {key: value})["given"] == {key: shown}
