apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: sales-java
spec:
  pipelineRef:
    name: sales-java
  matrix:
    variant: [rdd, dataframe]
