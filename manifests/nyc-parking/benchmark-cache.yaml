# Two aggregations of one repartitioned frame. The cached variant pays for its cache in each trial.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-cache
spec:
  pipelineRef:
    name: nyc-parking
  queries: [summaries]
  matrix:
    variant: [uncached, cached]
