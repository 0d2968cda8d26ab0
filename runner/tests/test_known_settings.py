"""The operator's list of Spark SQL's settings is that of the Spark which it ships."""

import json
import os
from pathlib import Path

from stagewatch_runner.spark.jvm import private_field, scala_object

LIST = Path(__file__).parents[2] / "operator/src/api/spark-sql-settings.json"


def test_the_list_is_up_to_date(spark):
    """STAGEWATCH_UPDATE=1 rewrites it."""
    spark.sql("SELECT 1")
    conf = scala_object("org.apache.spark.sql.internal.SQLConf")
    scala_object("org.apache.spark.sql.internal.StaticSQLConf")
    # A few are defined only on first use.
    for field in conf.getClass().getDeclaredFields():
        if field.getType().getName().endswith("ConfigEntry"):
            getattr(conf, field.getName())()
    keys = private_field(conf, "sqlConfEntries").get(conf).keySet().toString()[1:-1].split(", ")
    known = sorted(key for key in keys if key.startswith("spark.sql.") and ".hive." not in key)
    if os.environ.get("STAGEWATCH_UPDATE"):
        LIST.write_text(json.dumps(known, indent=2) + "\n")
    assert json.loads(LIST.read_text()) == known
