# SQL and RDDs against DataFrames. Only query 2 has an RDD form.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime-apis
spec:
  pipelineRef:
    name: la-crime
  matrix:
    api: [dataframe, sql, rdd]
