# The three APIs on query 2.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime
spec:
  pipelineRef:
    name: la-crime
  queries: [query2]
  matrix:
    api: [dataframe, sql, rdd]
