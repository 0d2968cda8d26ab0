ARG BASE_IMAGE=docker.io/library/debian:trixie-slim

FROM ${BASE_IMAGE}
COPY images/common/install-packages.sh /usr/local/sbin/
RUN install-packages.sh redis-server \
    && groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch
USER 10001
WORKDIR /tmp
CMD ["redis-server"]
