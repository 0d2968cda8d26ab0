# Parquet against CSV. Both hold only the declared columns.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime-formats
spec:
  pipelineRef:
    name: la-crime
  matrix:
    format: [csv, parquet]
