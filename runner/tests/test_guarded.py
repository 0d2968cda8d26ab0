"""The names here are those that the guard's Overlay and Marks give to files in scratch."""

from pathlib import Path
from urllib.parse import quote_plus

from stagewatch_runner.submit.guarded import guarded_changes
from stagewatch_runner.submit.scratch import Scratch


def test_written_and_hidden_paths_come_back_as_real_uris(spark, tmp_path):
    scratch = Scratch(f"file:{tmp_path}", spark.sparkContext._jsc.hadoopConfiguration())
    assert guarded_changes(scratch) == ({}, set())

    marks = [
        "HIDDEN hdfs~nn~8020/old sales",
        "HIDDEN hdfs~nn~8020/old sales/part-0",
        "HIDDEN file~/a/.b.crc",
        "HIDDEN file~/a/b",
        "NEW s3a~lake/t",
        "WORKING hdfs~nn~8020/user/ada/.sparkStaging/application_1_1",
    ]
    for file in [
        *(f"marks/m{quote_plus(mark).replace('~', '%7E')}" for mark in marks),
        "marks/mHIDDEN+s3a%7~/mElake%2Fsplit",
        "files/s3a~lake/t/day=1%3A2/part-0",
        "files/file~/a/b",
    ]:
        path = Path(tmp_path, scratch.name, file)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()

    assert guarded_changes(scratch) == (
        {
            "s3a://lake/t/day=1%3A2/part-0": scratch.uri("files/s3a~lake/t/day=1%3A2/part-0"),
            "file:/a/b": scratch.uri("files/file~/a/b"),
        },
        {"hdfs://nn:8020/old sales", "file:/a/b", "s3a://lake/split"},
    )
