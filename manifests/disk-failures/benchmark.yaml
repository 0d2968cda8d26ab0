# RDD against SQL and Avro against Parquet, with the fewest forks that give a verdict.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: disk-failures
spec:
  pipelineRef:
    name: disk-failures
  matrix:
    api: [rdd, sql]
    format: [avro, parquet]
  forks: 3
  warmups: 1
  repetitions: 2
