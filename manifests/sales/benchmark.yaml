# The three APIs on one query, with the fewest forks that give a verdict.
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
  forks: 3
  warmups: 1
  repetitions: 2
