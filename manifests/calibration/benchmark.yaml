# Twenty questions about twins.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: calibration
spec:
  pipelineRef:
    name: calibration
  queries:
    [
      q01,
      q02,
      q03,
      q04,
      q05,
      q06,
      q07,
      q08,
      q09,
      q10,
      q11,
      q12,
      q13,
      q14,
      q15,
      q16,
      q17,
      q18,
      q19,
      q20,
    ]
  matrix:
    variant: [first, second]
