# Spark broadcasts the lookup unasked, so auto and broadcast have the same plan.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-lookup
spec:
  pipelineRef:
    name: nyc-parking
  queries: [lookup-join]
  matrix:
    join: [auto, broadcast, merge]
