"""Usage: python3 share_classes.py FOLDER MASTER

Makes a class-data archive for the installed PySpark, so that its JVMs map the classes that they
would otherwise find, parse and verify. FOLDER gets the archive, and the class path that it is valid
for. A small application on MASTER shows which classes those are.
"""

from __future__ import annotations

import os
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable, Iterator
from operator import add
from pathlib import Path

import pyspark
from pyspark.sql import SparkSession

JARS = Path(os.environ.get("SPARK_HOME") or Path(pyspark.__file__).parent, "jars")

# The clients of servers that a build cannot reach.
UNREHEARSED = re.compile(
    r"org/apache/hadoop/(ipc/|hdfs/(DFS|DataStreamer|Distributed|client/|protocol/(?!proto/)"
    r"|protocolPB/|protocol/proto/(ClientNamenodeProtocol|Hdfs|DataTransfer)Protos))[\w/$]*\.class"
)

# Every kind of join, so that a cold trial gains the same whichever it uses.
QUERY = """
SELECT /*+ {hint}(b) */ a.day, count(DISTINCT a.name) AS names, sum(a.amount) AS amount,
  rank() OVER (PARTITION BY a.day ORDER BY max(b.id)) AS place
FROM rows a JOIN (SELECT id FROM rows WHERE id < 5) b ON a.id = b.id
WHERE a.name RLIKE 'n' GROUP BY a.day ORDER BY 1"""
HINTS = ("broadcast", "merge", "shuffle_hash", "shuffle_replicate_nl")


def class_path() -> str:
    """In a fixed order, which a wildcard does not have. Spark's launcher also puts SLF4J first."""
    jars = sorted(JARS.glob("*.jar"), key=lambda jar: (not jar.name.startswith("slf4j-api"), jar))
    return os.pathsep.join(map(str, jars))


def rehearse(master: str, work: Path) -> None:
    # No optimizing compiler, as it would only slow this down.
    options = f"-XX:DumpLoadedClassList={work}/%p.classes -XX:TieredStopAtLevel=1"
    conf = {
        "spark.master": master,
        "spark.driver.host": "127.0.0.1",
        "spark.authenticate": "true",
        "spark.authenticate.secret": os.urandom(16).hex(),
        "spark.driver.extraJavaOptions": options,
        "spark.executor.extraJavaOptions": options,
        "spark.log.level": "ERROR",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": f"{work}/warehouse",
    }
    os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_SCALA_VERSION=scala_version())
    spark = SparkSession.builder.config(map=dict(conf)).getOrCreate()
    table = spark.range(20).selectExpr(
        "id", "concat('n', id) AS name", "id / 3 AS amount", "date'2024-01-01' AS day"
    )
    formats = ["csv", "json", *(["avro"] if any(JARS.glob("spark-avro*")) else []), "parquet"]
    for name in formats:
        table.write.save(f"{work}/{name}", name)
        table = spark.read.load(f"{work}/{name}", name, table.schema)
    table.rdd.map(lambda row: (row.day, 1)).reduceByKey(add).cache().collect()
    table.cache().createTempView("rows")
    for hint in HINTS:
        spark.sql(QUERY.format(hint=hint)).collect()
    table.write.save(format="noop", mode="overwrite")
    spark.stop()


def scala_version() -> str:
    """A local cluster's launcher asks for it."""
    return next(JARS.glob("spark-core_*")).name.removeprefix("spark-core_").partition("-")[0]


def loaded_classes(lists: Iterable[Path]) -> Iterator[str]:
    for file in lists:
        # A JVM that was killed leaves half a line.
        for line in file.read_text(encoding="utf-8").split("\n")[:-1]:
            # Each list numbers its own classes. One with a source had a loader of its own.
            if " source: " not in line and not line.startswith("#"):
                yield re.sub(r" id: \d+$", "", line)


def client_classes() -> Iterator[str]:
    with zipfile.ZipFile(next(JARS.glob("hadoop-client-api-*.jar"))) as jar:
        names = filter(UNREHEARSED.fullmatch, jar.namelist())
        yield from (name.removesuffix(".class") for name in names)


def main(folder: Path, master: str) -> None:
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        rehearse(master, work)
        classes = dict.fromkeys([*loaded_classes(work.glob("*.classes")), *client_classes()])
        (work / "all").write_text("".join(f"{line}\n" for line in classes), encoding="utf-8")
        java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
        files = [f"-XX:SharedClassListFile={work}/all", f"-XX:SharedArchiveFile={folder}/spark.jsa"]
        quiet = ["-Xlog:disable", "-Xlog:all=error"]
        subprocess.run([java, "-Xshare:dump", *quiet, *files, "-cp", class_path()], check=True)
    (folder / "class-path").write_text(class_path(), encoding="utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), sys.argv[2])
