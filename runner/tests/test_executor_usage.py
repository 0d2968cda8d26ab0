"""The memory that a job is charged for, from the settings in its event log."""

import json

import pytest

from stagewatch_runner.submit.event_log import EventLog

OFF_HEAP = {"spark.memory.offHeap.enabled": "true"}
PYSPARK = {"spark.executor.pyspark.memory": "2g"}
KUBERNETES = {"spark.master": "k8s://https://api", "spark.kubernetes.memoryOverheadFactor": "0.4"}


def gib_held(settings, executor="1"):
    events = {
        "EnvironmentUpdate": {
            "Spark Properties": settings,
            "JVM Information": {"Java Version": "21"},
        },
        "ExecutorAdded": {
            "Timestamp": 0,
            "Executor ID": executor,
            "Executor Info": {"Total Cores": 2},
        },
        "ApplicationEnd": {"Timestamp": 1000},
    }
    log = EventLog({})
    log.read(
        json.dumps({"Event": f"SparkListener{kind}", **fields}, separators=(",", ":")) + "\n"
        for kind, fields in events.items()
    )
    return log.executor_usage.totals()["gibSeconds"]


@pytest.mark.parametrize("size", ["10g", "10G", "10gb", "10240", "10240m", " 10g ", "10737418240b"])
def test_a_heap_in_any_unit(size):
    assert gib_held({"spark.executor.memory": size}) == pytest.approx(11)


@pytest.mark.parametrize(
    ("settings", "beside_heap"),
    [
        ({**OFF_HEAP, "spark.memory.offHeap.size": "2147483648"}, 3),
        ({**OFF_HEAP, "spark.memory.offHeap.size": "2g"}, 3),
        ({"spark.memory.offHeap.size": "2g"}, 1),
        ({"spark.executor.memoryOverhead": "512"}, 0.5),
        ({"spark.executor.memoryOverhead": "0"}, 0),
        ({"spark.executor.memoryOverheadFactor": "0.25"}, 2.5),
        ({"spark.executor.memoryOverheadFactor": "0.01"}, 0.375),
        ({"spark.executor.minMemoryOverhead": "2g"}, 2),
        (KUBERNETES, 4),
        ({**KUBERNETES, "spark.executor.memoryOverheadFactor": "0.2"}, 2),
        ({**KUBERNETES, "spark.master": "yarn"}, 1),
        ({**PYSPARK, "spark.yarn.isPython": "true"}, 3),
        ({**PYSPARK, "spark.kubernetes.resource.type": "python"}, 3),
        (PYSPARK, 1),
    ],
)
def test_what_is_held_beside_the_heap(settings, beside_heap):
    assert gib_held({"spark.executor.memory": "10g", **settings}) == pytest.approx(10 + beside_heap)


def test_a_local_job_holds_the_memory_of_its_driver():
    settings = {"spark.driver.memory": "2g", "spark.executor.memory": "10g"}
    assert gib_held(settings, executor="driver") == pytest.approx(2.375)
