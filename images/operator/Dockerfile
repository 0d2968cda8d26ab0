ARG NODE_IMAGE=docker.io/library/node:24.16.0-trixie-slim

FROM ${NODE_IMAGE} AS bundle
WORKDIR /build
COPY images/common/with-registries.sh /usr/local/sbin/
COPY package.json package-lock.json .npmrc ./
RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=npmrc \
    with-registries.sh npm ci --ignore-scripts --no-audit --no-fund --cache /tmp/npm \
    && rm -rf /tmp/npm
COPY operator/src operator/src
# Bundled CommonJS dependencies call require(), which an ES module has to make for itself.
RUN node_modules/.bin/esbuild operator=operator/src/main.ts stage=operator/src/stages/main.ts \
    --bundle --platform=node --format=esm --target=node24 \
    --outdir=dist --out-extension:.js=.mjs \
    --banner:js="const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);"

FROM ${NODE_IMAGE}
RUN groupadd --gid 10001 stagewatch \
    && useradd --uid 10001 --gid 10001 --home-dir /tmp --no-create-home stagewatch
COPY --from=bundle /build/dist /opt/stagewatch
# An init container copies the runner into Spark pods, so that any Spark image will do.
COPY runner/stagewatch_runner /opt/stagewatch/runner/stagewatch_runner
USER 10001
WORKDIR /tmp
CMD ["node", "/opt/stagewatch/operator.mjs"]
