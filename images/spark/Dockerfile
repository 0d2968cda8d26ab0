# Spark with Python, Avro, S3 and Comet. Build from the repository's root; for another Spark, 3.5 or 4.x,
# pass --build-arg SPARK_VERSION=3.5.10.
ARG BASE_IMAGE=docker.io/library/debian:trixie-slim
ARG SPARK_VERSION=4.1.4

FROM ${BASE_IMAGE} AS java
COPY images/common/install-packages.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jre-headless curl

FROM java AS python
# Spark's scripts call ps, and users' own packages are installed with pip.
RUN install-packages.sh python3 python3-pip python-is-python3 procps

FROM python AS pyspark
COPY images/common/with-registries.sh /usr/local/sbin/
ARG SPARK_VERSION
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=pip-config \
    with-registries.sh pip install --no-cache-dir --break-system-packages --root-user-action=ignore \
        "pyspark==${SPARK_VERSION}" \
    && ln -s "$(python3 -c 'import pyspark; print(pyspark.__path__[0])')" /opt/spark \
    && basename /opt/spark/jars/hadoop-client-api-*.jar > /opt/hadoop-jar \
    && groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch

# The PySpark package is a whole Spark distribution, but for spark-avro and the S3 client.
FROM java AS jars
RUN install-packages.sh maven
COPY images/common/with-registries.sh /usr/local/sbin/
COPY images/spark/pom.xml images/spark/s3-jars.sh /build/
COPY --from=pyspark /opt/hadoop-jar /build/
ARG SPARK_VERSION
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    case "${SPARK_VERSION}" in 3.*) scala=2.12 ;; *) scala=2.13 ;; esac \
    && with-registries.sh mvn --batch-mode --no-transfer-progress \
        org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
        "-Dartifact=org.apache.spark:spark-avro_${scala}:${SPARK_VERSION}" -DoutputDirectory=/jars \
    && with-registries.sh /build/s3-jars.sh "$(cat /build/hadoop-jar)" /jars
# Comet stays off the class path until a run asks for it.
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    mkdir /comet && case "${SPARK_VERSION}" in 4.1.*) \
        with-registries.sh mvn --batch-mode --no-transfer-progress \
            org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
            -Dartifact=org.apache.datafusion:comet-spark-spark4.1_2.13:1.2.0 -DoutputDirectory=/comet \
        && mv /comet/*.jar /comet/comet.jar ;; \
    esac

FROM pyspark
COPY --from=jars /jars/ /opt/spark/jars/
COPY --from=jars /comet/ /opt/comet/
ENV SPARK_HOME=/opt/spark PYSPARK_PYTHON=python3 LANG=C.UTF-8
ENV STAGEWATCH_SHARED_CLASSES=/opt/spark-classes
COPY images/spark/share_classes.py /usr/local/sbin/
RUN python3 /usr/local/sbin/share_classes.py "$STAGEWATCH_SHARED_CLASSES" 'local-cluster[1,2,1024]' \
    && rm -rf /opt/spark/work /tmp/*
COPY images/spark/spark-env.sh /opt/spark/conf/
USER 10001
WORKDIR /tmp
