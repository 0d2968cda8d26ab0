# A small NiFi with Stagewatch's processors. Build from the repository's root.
ARG BASE_IMAGE=docker.io/library/debian:trixie-slim

FROM ${BASE_IMAGE} AS java
COPY images/common/install-packages.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jre-headless curl

FROM java AS build
RUN install-packages.sh maven
COPY images/common/with-registries.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jdk-headless
ARG NIFI_VERSION=2.3.0
COPY images/nifi/pom.xml /build/nifi/
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    with-registries.sh mvn --batch-mode --no-transfer-progress --file /build/nifi \
    "-Dnifi.version=$NIFI_VERSION" package
COPY reader/pom.xml /build/reader/
COPY reader/core/pom.xml /build/reader/core/
COPY reader/nar/pom.xml /build/reader/nar/
COPY reader/spark/pom.xml /build/reader/spark/
COPY reader/core/src/main /build/reader/core/src/main
COPY reader/nar/src/main /build/reader/nar/src/main
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    with-registries.sh mvn --batch-mode --no-transfer-progress --file /build/reader \
    --projects core,nar "-Dnifi.version=$NIFI_VERSION" -Dmaven.test.skip package

FROM java
RUN groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch \
    && install -d -o stagewatch -g stagewatch /data
COPY --from=build /build/nifi/target /opt/nifi
COPY --from=build /build/reader/nar/target/stagewatch-nar.jar /opt/nifi/nars/stagewatch.nar
COPY images/nifi/conf /opt/nifi/conf
COPY images/nifi/bin /opt/nifi/bin
# Java cannot open a file whose name the locale cannot spell.
ENV PATH=/opt/nifi/bin:$PATH LANG=C.UTF-8
USER 10001
WORKDIR /tmp
EXPOSE 8080
ENTRYPOINT ["nifi-node"]
