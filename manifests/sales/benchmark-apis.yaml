# Every query in every API, on CSV and on Parquet.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: sales-apis
spec:
  pipelineRef:
    name: sales
  matrix:
    api: [rdd, dataframe, sql]
    format: [csv, parquet]
