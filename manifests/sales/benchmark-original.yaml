# The paper's comparison: DataFrames against RDDs on CSV. Run it on ten rows and on 3 million.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: sales-original
spec:
  pipelineRef:
    name: sales
  queries: [totals, large-orders]
  matrix:
    api: [rdd, dataframe]
    format: [csv]
