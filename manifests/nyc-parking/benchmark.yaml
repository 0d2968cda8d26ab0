# A join with and without buckets, with the fewest forks that give a verdict.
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
  forks: 3
  warmups: 1
  repetitions: 2
