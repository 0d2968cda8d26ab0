# Fits the operator and a whole stack on two cores and 8 GB.
maxCpuRequest: 20m
memoryRequestPercent: 50
resources:
  requests: { cpu: 50m }
