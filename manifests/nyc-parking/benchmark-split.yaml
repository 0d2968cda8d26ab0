# Four states' tickets written to HDFS, from the files and from tables that were cached beforehand.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-split
spec:
  pipelineRef:
    name: nyc-parking
  queries: [state-split]
  matrix:
    cache: [none, memory_and_disk]
