# Full references. Nothing is published yet: build the images and push them to your registry.
images:
  operator: localhost/stagewatch/operator:0.3.0
  spark: localhost/stagewatch/spark:0.3.0
  hdfs: localhost/stagewatch/hdfs:0.3.0
  nifi: localhost/stagewatch/nifi:0.3.0
  redis: localhost/stagewatch/redis:0.3.0
# Takes the place of the registry in each of `images`. It may end in a path.
imageRegistry: ''
imagePullPolicy: IfNotPresent
# Such as [{name: registry}]. Each must also exist in every namespace that has a Pipeline.
imagePullSecrets: []

# Watch the release's namespace alone, and create nothing cluster-wide, not even the CRDs.
# An administrator applies manifests/cluster-admin.yaml first.
namespaced: false
# Install and upgrade the CRDs with the chart. They stay when it is uninstalled.
installCRDs: true
# Whether Spark may run in `kubernetes` mode, whose drivers create pods. When this is false,
# neither the operator nor any Job has a right to change a pod.
allowKubernetesMode: true
# Who the operator and every stack run as. With `assigned`, pods name no user or group, and the
# platform's admission must give them a user and an fsGroup, as OpenShift does.
podUser:
  assigned: false
  uid: 10001
  gid: 10001

# How many BenchmarkRuns may measure at once. Runs that share nodes disturb each other's timings.
concurrentRuns: 1
# How long one run may hold its turn while other namespaces wait, such as 30m. Empty for no limit.
maxTurn: ''
# Lowers every CPU request of a stack to this, so that it fits a small machine. Empty for no limit.
maxCpuRequest: ''
# How much of its memory limit each of a stack's containers requests. At 50 the default stack fits a
# machine of 8 GB, but a node that runs short of memory may then evict its pods.
memoryRequestPercent: 100
logLevel: info

metrics:
  # Needs the Prometheus Operator's CRDs.
  serviceMonitor:
    enabled: false
    interval: 30s
    # The labels by which your Prometheus selects its monitors.
    labels: {}

# The operator's own pods. One leads; any others stand by. A Pipeline places its pods with `stack.pods`.
replicas: 1
resources:
  requests: { cpu: 100m, memory: 256Mi }
  limits: { memory: 512Mi }
nodeSelector: {}
tolerations: []
affinity: {}
topologySpreadConstraints: []
priorityClassName: ''
podLabels: {}
podAnnotations: {}
