# The three APIs on one query.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: sales
spec:
  pipelineRef:
    name: sales
  queries: [totals]
  matrix:
    api: [rdd, dataframe, sql]
    format: [csv]
