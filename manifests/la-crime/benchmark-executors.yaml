# Query 3 on the original's three clusters. Each needs up to four cores to itself.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: la-crime-executors
spec:
  pipelineRef:
    name: la-crime
  queries: [query3]
  matrix:
    setup:
      - { name: two, workers: 2, cores: 2, memory: 2Gi }
      - { name: three, workers: 3, cores: 1, memory: 1Gi }
      - { name: four, workers: 4, cores: 1, memory: 1Gi }
