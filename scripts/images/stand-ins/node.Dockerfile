# Stands in for the official Node image. The context is conda-forge's Node.
ARG BASE_IMAGE
FROM ${BASE_IMAGE}
COPY bin/node /opt/node/bin/
COPY lib /opt/node/lib
COPY ssl /opt/node/ssl
RUN ln -s /opt/node/bin/node /usr/local/bin/node \
    && ln -s /opt/node/lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
# Its OpenSSL would look for these where conda installed it on the machine.
ENV OPENSSL_CONF=/opt/node/ssl/openssl.cnf SSL_CERT_FILE=/opt/node/ssl/cacert.pem
