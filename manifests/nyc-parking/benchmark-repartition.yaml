# Does repartitioning by the key make a count faster? Here the trial itself repartitions.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-repartition
spec:
  pipelineRef:
    name: nyc-parking
  queries: [plate-counts]
  matrix:
    variant: [plain, repartition-87, repartition-200]
