apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: calibration
spec:
  pipelineRef:
    name: calibration
  matrix:
    variant: [first, second]
  warmups: 1
  repetitions: 2
