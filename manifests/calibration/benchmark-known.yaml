# The true ratios are 1.1, 1.2 and 2.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: calibration-known
spec:
  pipelineRef:
    name: calibration
  queries: [slowed]
  matrix:
    variant: [plain, tenth, fifth, double]
