# A join of all tickets. Each bucket is a task: too few leave cores idle, and many cost overhead.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-bucket-count
spec:
  pipelineRef:
    name: nyc-parking
  queries: [repeat-offenders]
  matrix:
    layout: [plain, plate_buckets_1, plate_buckets_8, plate_buckets_64]
