"""What a fork's settings may not bring into status."""

import pytest
from harness import VECTORS

from stagewatch_runner.fork.configuration import describe_settings


@pytest.fixture(scope="module")
def given(spark):
    """Numbered, since vectors share names."""
    settings = {
        f"{index}.{vector['name']}": vector["value"]
        for index, vector in enumerate(VECTORS["secrets"])
    }
    return describe_settings(spark, settings)["given"]


@pytest.mark.parametrize(("index", "vector"), list(enumerate(VECTORS["secrets"])))
def test_a_given_setting(given, index, vector):
    assert given[f"{index}.{vector['name']}"] == vector["shown"]
