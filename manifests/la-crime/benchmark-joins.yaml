# The four join strategies. The nested loop times out on query 3, and Spark ignores the merge and
# shuffle_hash hints on the cross join of query4-nearest.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime-joins
spec:
  pipelineRef:
    name: la-crime
  queries: [query3, query4-assigned, query4-nearest]
  matrix:
    join: [broadcast, merge, shuffle_hash, shuffle_replicate_nl]
  trialTimeout: 1m
