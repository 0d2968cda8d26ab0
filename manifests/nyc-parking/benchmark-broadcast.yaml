# Broadcast against sort-merge, on the cross product of both years' commercial tickets.
apiVersion: stagewatch.dev/v1alpha1
kind: BenchmarkRun
metadata:
  name: nyc-parking-broadcast
spec:
  pipelineRef:
    name: nyc-parking
  queries: [com-join]
  matrix:
    join: [merge, broadcast]
