# A join with and without buckets.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking
spec:
  pipelineRef:
    name: nyc-parking
  queries: [repeat-offenders]
  matrix:
    layout: [plain, plate_buckets_8]
