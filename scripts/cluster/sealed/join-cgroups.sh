#!/bin/sh
# usage: join-cgroups.sh GROUP... -- COMMAND...
# Runs COMMAND in these cgroups. Node cannot act between fork and exec, so a shell does.
set -eu

while [ "$1" != -- ]; do
  echo $$ >"$1/cgroup.procs"
  shift
done
shift
exec "$@"
