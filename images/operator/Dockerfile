ARG NODE_IMAGE=docker.io/library/node:24.16.0-trixie-slim
ARG BASE_IMAGE=docker.io/library/debian:trixie-slim

# The same first steps as NiFi's build, so that the two share their layers.
FROM ${BASE_IMAGE} AS java
COPY images/common/install-packages.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jre-headless curl

FROM java AS maven
RUN install-packages.sh maven
COPY images/common/with-registries.sh /usr/local/sbin/
RUN install-packages.sh openjdk-21-jdk-headless

FROM maven AS reader
COPY reader/pom.xml /build/
COPY reader/core/pom.xml /build/core/
COPY reader/nar/pom.xml /build/nar/
COPY reader/spark/pom.xml /build/spark/
COPY reader/core/src/main /build/core/src/main
COPY reader/spark/src/main /build/spark/src/main
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    with-registries.sh mvn --batch-mode --no-transfer-progress --file /build \
    --projects core,spark -Dmaven.test.skip package

FROM maven AS guard
COPY guard/pom.xml /build/
COPY guard/src/main /build/src/main
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
    with-registries.sh mvn --batch-mode --no-transfer-progress --file /build package

FROM ${NODE_IMAGE} AS bundle
WORKDIR /build
COPY images/common/with-registries.sh /usr/local/sbin/
COPY package.json package-lock.json .npmrc ./
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=npmrc \
    with-registries.sh npm ci --ignore-scripts --no-audit --no-fund --cache /tmp/npm \
    && rm -rf /tmp/npm
COPY operator/src operator/src
# Bundled CommonJS dependencies call require(), which an ES module has to make for itself.
# V8 keeps the source in memory, at two bytes a character if a single comment is not ASCII.
RUN node_modules/.bin/esbuild operator=operator/src/main.ts stage=operator/src/stages/main.ts \
    --bundle --platform=node --format=esm --target=node24 \
    --minify-whitespace --legal-comments=external --line-limit=200 \
    --outdir=dist --out-extension:.js=.mjs \
    --banner:js="const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);"

FROM ${NODE_IMAGE}
RUN groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch
COPY --from=bundle /build/dist /opt/stagewatch
# An init container copies the runner into Spark pods, so that any Spark image will do.
COPY --from=reader /build/spark/target/stagewatch-spark.jar /opt/stagewatch/runner/
COPY --from=guard /build/target/stagewatch-guard.jar /opt/stagewatch/runner/
COPY runner/stagewatch_runner /opt/stagewatch/runner/stagewatch_runner
USER 10001
WORKDIR /tmp
# By default, V8 lets garbage grow to several times the live heap.
CMD ["node", "--optimize-for-size", "/opt/stagewatch/operator.mjs"]
