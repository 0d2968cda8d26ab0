#!/bin/sh
# Runs a package client (mvn, pip, npm, curl) with the building machine's trust and settings.
#
#   RUN --mount=type=secret,id=ca-bundle --mount=type=secret,id=maven-settings \
#       with-registries.sh mvn package
#
# The secrets are ca-bundle, maven-settings, pip-config and npmrc. Each is optional, and none
# reaches a layer: they are only named in the client's environment.
set -eu

secrets=/run/secrets
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

if [ -s "$secrets/ca-bundle" ]; then
  bundle=$secrets/ca-bundle
  export SSL_CERT_FILE="$bundle" CURL_CA_BUNDLE="$bundle" REQUESTS_CA_BUNDLE="$bundle"
  export PIP_CERT="$bundle" NODE_EXTRA_CA_CERTS="$bundle"
  if command -v java >/dev/null; then
    # Java reads no PEM bundle. The password guards nothing: these are public certificates.
    openssl pkcs12 -export -nokeys -jdktrust anyExtendedKeyUsage \
      -in "$bundle" -out "$scratch/trust.p12" -passout pass:changeit
    trust="-Djavax.net.ssl.trustStore=$scratch/trust.p12 -Djavax.net.ssl.trustStorePassword=changeit"
    export MAVEN_OPTS="${MAVEN_OPTS:-} $trust"
  fi
fi
if [ -s "$secrets/maven-settings" ]; then
  export MAVEN_ARGS="${MAVEN_ARGS:-} --settings $secrets/maven-settings"
fi
if [ -s "$secrets/pip-config" ]; then
  export PIP_CONFIG_FILE="$secrets/pip-config"
fi
if [ -s "$secrets/npmrc" ]; then
  export NPM_CONFIG_USERCONFIG="$secrets/npmrc"
fi

"$@"
