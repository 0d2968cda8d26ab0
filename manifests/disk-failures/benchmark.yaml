# RDD against SQL and Avro against Parquet.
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
