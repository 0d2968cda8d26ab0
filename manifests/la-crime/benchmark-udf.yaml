# The haversine as a Python UDF against Spark's built-in functions.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime-udf
spec:
  pipelineRef:
    name: la-crime
  queries: [query4-assigned, query4-nearest]
  matrix:
    api: [dataframe]
    variant: [builtin, udf]
