apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: shop
spec:
  pipelineRef: { name: shop }
  matrix:
    variant: [grouped, windowed]
  forks: 3
  warmups: 1
  repetitions: 2
  gate: { axis: variant, maxSlowdownPercent: 500 }
