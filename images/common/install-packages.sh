#!/bin/sh
# Installs Debian packages, and leaves neither indexes nor downloads in the layer.
set -eu

export DEBIAN_FRONTEND=noninteractive
# Slim images lack the folder that Java's packages link their manual pages into.
mkdir -p /usr/share/man/man1
apt-get update --quiet --option Acquire::Languages=none
apt-get install --quiet --yes --no-install-recommends \
  --option Acquire::Retries=3 --option Dpkg::Options::=--force-unsafe-io "$@"
apt-get clean
rm -rf /var/lib/apt/lists/*
