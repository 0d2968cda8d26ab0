# Written by `npm run generate`. Do not edit.
apiVersion: v1
kind: Namespace
metadata:
  name: stagewatch-system
---
# Source: stagewatch/templates/rbac.yaml
apiVersion: v1
kind: ServiceAccount
metadata:
  name: stagewatch
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
  namespace: stagewatch-system
---
# Source: stagewatch/templates/rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
rules:
  # It makes inline Pipelines, and asks others to look at their sources again.
  - apiGroups: [stagewatch.dev]
    resources: [pipelines]
    verbs: [get, list, watch, create, patch]
  # It deletes a run whose time to live is over.
  - apiGroups: [stagewatch.dev]
    resources: [benchmarkruns]
    verbs: [get, list, watch, delete]
  - apiGroups: [stagewatch.dev]
    resources: [pipelines/status, benchmarkruns/status]
    verbs: [update]
  - apiGroups: ['']
    resources: [configmaps, services]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, statefulsets]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [batch]
    resources: [jobs]
    verbs: [get, list, watch, create, patch, delete]
  - apiGroups: [networking.k8s.io]
    resources: [networkpolicies]
    verbs: [get, list, watch, create, patch, delete]
  # It makes each stack's passwords, and cannot read them back.
  - apiGroups: ['']
    resources: [secrets]
    verbs: [create]
  # Each Job gets an identity of its own.
  - apiGroups: ['']
    resources: [serviceaccounts]
    verbs: [get, create, patch]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [roles, rolebindings]
    verbs: [get, create, patch]
  - apiGroups: ['']
    resources: [pods, persistentvolumeclaims]
    verbs: [list, watch]
  # It does not use these, but must hold what it grants to drivers in kubernetes mode.
  - apiGroups: ['']
    resources: [pods]
    verbs: [get, create, patch, delete, deletecollection]
  # Only an Event says why a Job's pod was refused.
  - apiGroups: ['']
    resources: [events]
    verbs: [list, watch, create]
  # A run records what it was measured on.
  - apiGroups: ['']
    resources: [nodes]
    verbs: [get]
---
# Source: stagewatch/templates/user-roles.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch-user
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
---
# Source: stagewatch/templates/user-roles.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: stagewatch-viewer
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch]

---
# Source: stagewatch/templates/rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: stagewatch
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stagewatch }
subjects:
  - { kind: ServiceAccount, name: stagewatch, namespace: "stagewatch-system" }
---
# Source: stagewatch/templates/rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: stagewatch-leader
  namespace: stagewatch-system
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [stagewatch]
    verbs: [get, update]
---
# Source: stagewatch/templates/rbac.yaml
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: stagewatch-leader
  namespace: stagewatch-system
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: stagewatch-leader }
subjects:
  - { kind: ServiceAccount, name: stagewatch, namespace: "stagewatch-system" }

---
# Source: stagewatch/templates/metrics.yaml
apiVersion: v1
kind: Service
metadata:
  name: stagewatch
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
  namespace: stagewatch-system
spec:
  selector:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
  ports:
    - { name: metrics, port: 8081, targetPort: health }

---
# Source: stagewatch/templates/deployment.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: stagewatch
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: stagewatch
    app.kubernetes.io/component: operator
    app.kubernetes.io/version: "0.3.0"
  namespace: stagewatch-system
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: stagewatch
      app.kubernetes.io/instance: stagewatch
      app.kubernetes.io/component: operator
  template:
    metadata:
      labels:
        app.kubernetes.io/component: operator
        app.kubernetes.io/instance: stagewatch
        app.kubernetes.io/name: stagewatch
        app.kubernetes.io/version: 0.3.0
    spec:
      serviceAccountName: stagewatch
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: operator
          image: "localhost/stagewatch/operator:0.3.0"
          imagePullPolicy: IfNotPresent
          resources:
            limits:
              memory: 512Mi
            requests:
              cpu: 100m
              memory: 256Mi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          env:
            - name: STAGEWATCH_SETTINGS
              value: "{\"concurrentRuns\":1,\"imagePullPolicy\":\"IfNotPresent\",\"imagePullSecrets\":[],\"images\":{\"hdfs\":\"localhost/stagewatch/hdfs:0.3.0\",\"nifi\":\"localhost/stagewatch/nifi:0.3.0\",\"operator\":\"localhost/stagewatch/operator:0.3.0\",\"redis\":\"localhost/stagewatch/redis:0.3.0\",\"spark\":\"localhost/stagewatch/spark:0.3.0\"},\"lease\":{\"name\":\"stagewatch\",\"namespace\":\"stagewatch-system\"},\"logLevel\":\"info\",\"memoryRequestPercent\":100,\"podUser\":{\"assigned\":false,\"gid\":10001,\"uid\":10001}}"
          ports:
            - { name: health, containerPort: 8081 }
          startupProbe:
            httpGet: { path: /readyz, port: health }
            periodSeconds: 1
            failureThreshold: 300
          readinessProbe:
            httpGet: { path: /readyz, port: health }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: health }
            timeoutSeconds: 10
            periodSeconds: 20
