#!/bin/sh
# Spark's scripts source this. It gives the daemons the archive that the runner gives applications.
if [ -n "${STAGEWATCH_SHARED_CLASSES:-}" ] && [ -z "${SPARK_DAEMON_CLASSPATH:-}" ]; then
  SPARK_DAEMON_CLASSPATH=$(cat "$STAGEWATCH_SHARED_CLASSES/class-path")
  SPARK_DAEMON_JAVA_OPTS="-XX:SharedArchiveFile=$STAGEWATCH_SHARED_CLASSES/spark.jsa
    -XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -Xlog:cds=off
    ${SPARK_DAEMON_JAVA_OPTS:-}"
fi
