# Full references. Nothing is published yet: build the images and name your registry here.
images:
  operator: localhost/stagewatch/operator:0.1.0
  spark: localhost/stagewatch/spark:0.1.0
  hdfs: localhost/stagewatch/hdfs:0.1.0
  nifi: localhost/stagewatch/nifi:0.1.0
  redis: localhost/stagewatch/redis:0.1.0
imagePullPolicy: IfNotPresent
# Such as [{name: registry}]. Each must also exist in every namespace that has a Pipeline.
imagePullSecrets: []

# Install and upgrade the CRDs with the chart. They stay when it is uninstalled.
installCRDs: true

# How many BenchmarkRuns may measure at once. Runs that share nodes disturb each other's timings.
concurrentRuns: 1
# Lowers every CPU request of a stack to this, so that it fits a small machine. Empty for no limit.
maxCpuRequest: ''
logLevel: info

# The operator's own pods. One leads; any others stand by.
replicas: 1
resources:
  requests: { cpu: 100m, memory: 256Mi }
  limits: { memory: 512Mi }
nodeSelector: {}
tolerations: []
affinity: {}
