# An HDFS namenode or datanode. Build from the repository's root.
ARG BASE_IMAGE=docker.io/library/debian:trixie-slim

FROM ${BASE_IMAGE} AS java
COPY images/common/install-packages.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jre-headless curl

FROM java AS build
RUN install-packages.sh maven
COPY images/common/with-registries.sh /usr/local/sbin/
COPY images/hdfs/pom.xml /build/
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    with-registries.sh mvn --batch-mode --no-transfer-progress --file /build package

FROM java
RUN groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch \
    && install -d -o stagewatch -g stagewatch /data
COPY --from=build /build/target/lib /opt/hdfs/lib
COPY images/hdfs/conf /opt/hdfs/conf
COPY images/hdfs/bin /opt/hdfs/bin
ENV PATH=/opt/hdfs/bin:$PATH LANG=C.UTF-8
USER 10001
WORKDIR /tmp
EXPOSE 8020 9870 9864 9866 9867
ENTRYPOINT ["hdfs-node"]
