"""What Spark adds to a setting is not the job's doing."""

import pytest
from harness import spark_application

from stagewatch_runner.submit.kept_settings import is_kept

DRIVER, EXECUTOR = (f"spark.{role}.extraJavaOptions" for role in ("driver", "executor"))


def test_the_options_that_a_real_spark_puts_first_are_its_own(spark):
    settings, given = dict(spark.sparkContext.getConf().getAll()), spark_application()["conf"]
    assert "--add-opens" in settings[DRIVER]
    assert "--add-opens" in settings[EXECUTOR]
    assert is_kept(DRIVER, given[DRIVER], settings)
    assert is_kept(EXECUTOR, "", settings)
    assert not is_kept(DRIVER, given[DRIVER].split()[-1], settings)
    assert not is_kept(EXECUTOR, "-Xss4m", settings)


@pytest.mark.parametrize(
    ("key", "wanted", "value", "expected"),
    [
        (DRIVER, "-Xss4m", "--add-opens=a/b=ALL-UNNAMED -Dsite=1 -Xss4m", True),
        (DRIVER, "-Xss4m", "--add-opens=a/b=ALL-UNNAMED -Xss4m -Xss8m", False),
        (EXECUTOR, "-Xss4m", "-Dsite=1 -Xss4m", False),
        ("spark.jars", "lib/a.jar", "file:///job/lib/a.jar,file:/job/etl.jar", True),
        ("spark.files", "a.txt", "file:///job/b.txt", False),
        ("spark.sql.shuffle.partitions", "8", "28", False),
    ],
)
def test_only_what_spark_adds_is_passed_over(key, wanted, value, expected):
    settings = {key: value, "spark.driver.defaultJavaOptions": "-Dsite=1"}
    assert is_kept(key, wanted, settings) is expected
