# Fits the operator and a whole stack on two cores.
maxCpuRequest: 20m
resources:
  requests: { cpu: 50m }
