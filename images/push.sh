#!/bin/sh
# Builds the images for x86 and Arm, or for $PLATFORMS, and pushes them.
# Prints the chart's values that name them.
set -eu

if [ $# -ne 2 ]; then
  echo "usage: images/push.sh REGISTRY/PREFIX TAG >images.yaml" >&2
  exit 2
fi
cd "$(dirname "$0")/.."

values=images:
for name in operator spark hdfs nifi redis; do
  image=$1/$name:$2
  docker buildx build --platform "${PLATFORMS:-linux/amd64,linux/arm64}" --push \
    --file "images/$name/Dockerfile" --tag "$image" . >&2
  values="$values
  $name: $image"
done
echo "$values"
