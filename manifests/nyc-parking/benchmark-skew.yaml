# A sort-merge join in which PAS has 72% of the rows, with and without salted keys. Spark's own
# handling of skew stays on, as it is by default.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-skew
spec:
  pipelineRef:
    name: nyc-parking
  queries: [skewed-join]
  matrix:
    variant: [plain, salted]
