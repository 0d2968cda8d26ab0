# Buckets take the exchanges out of a join; repartitioned files do not. This join has one key, so
# one bucket does all the work, however many there are.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-buckets
spec:
  pipelineRef:
    name: nyc-parking
  queries: [bucketed-join]
  matrix:
    layout: [plain, year_partitions_16, year_buckets_4, year_buckets_16, year_buckets_64]
