# The same count on files that were repartitioned beforehand. Unlike buckets, such files do not
# tell Spark how they are partitioned, so the exchange stays, with less in it.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-partitioned-files
spec:
  pipelineRef:
    name: nyc-parking
  queries: [plate-counts]
  matrix:
    layout: [plain, type_partitions_87, type_partitions_200]
