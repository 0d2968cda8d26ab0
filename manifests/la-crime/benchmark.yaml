# The three APIs on query 2, with the fewest forks that give a verdict.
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
  forks: 3
  warmups: 1
  repetitions: 2
