# The experiment of Valzano, Appetito and Brinati: 40 applications, each with one cold trial per
# cell. The data is persisted before timing, so the format matters only through the partition count.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: disk-failures-original
spec:
  pipelineRef:
    name: disk-failures
  matrix:
    api: [rdd, sql]
    format: [avro, parquet]
    workers: [1, 2, 3, 4] # Of 1 core and 1Gi each, the Pipeline's default.
    cache: [memory_and_disk]
  forks: 10
  warmups: 0
  repetitions: 1
