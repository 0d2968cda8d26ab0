#!/bin/sh
# Fetches the S3 client that matches a Spark's own Hadoop.
#
#   s3-jars.sh hadoop-client-api-VERSION.jar FOLDER [MAVEN_REPOSITORY]
set -eu

hadoop=$(basename "${1##*-}" .jar)
output=$2
repository=${3:-$HOME/.m2/repository}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

dependency() {
  goal=$1
  shift
  mvn --batch-mode --quiet --file "$(dirname "$0")/pom.xml" -Dmaven.repo.local="$repository" \
    -Dhadoop.version="$hadoop" -DmarkersDirectory="$scratch" \
    "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:$goal" "$@"
}

property() {
  sed -n "s|.*<$1>\(.*\)</$1>.*|\1|p" "$scratch/hadoop-project-$hadoop.pom"
}

dependency copy -Dartifact="org.apache.hadoop:hadoop-project:$hadoop:pom" -DoutputDirectory="$scratch"

profile='sdk-2'
sdk=$(property aws-java-sdk-v2.version)
if [ -z "$sdk" ]; then
  profile='sdk-1'
  # Hadoop's own choice is too old for EKS Pod Identity.
  sdk=1.12.780
fi

# Spark has its own Netty, Jackson and HTTP client, and a second version of one would clash.
dependency copy-dependencies --activate-profiles "$profile" -Dsdk.version="$sdk" \
  -DincludeScope=runtime -DoutputDirectory="$output" \
  -DincludeGroupIds=org.apache.hadoop,com.amazonaws,software.amazon,org.reactivestreams,org.wildfly
