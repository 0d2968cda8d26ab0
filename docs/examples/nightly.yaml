# Measures the Pipeline `shop` each night. Read the runs with `stagewatch report pipeline/shop`.
apiVersion: v1
kind: ServiceAccount
metadata: { name: nightly }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata: { name: nightly }
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: ClusterRole, name: stagewatch-user }
subjects: [{ kind: ServiceAccount, name: nightly }]
---
apiVersion: v1
kind: ConfigMap
metadata: { name: nightly }
data:
  run.yaml: |
    apiVersion: stagewatch.dev/v1alpha1
    kind: BenchmarkRun
    metadata: { generateName: nightly- }
    spec:
      pipelineRef: { name: shop }
      forks: 5
      ttlSecondsAfterFinished: 7776000 # 90 days of history
---
apiVersion: batch/v1
kind: CronJob
metadata: { name: nightly }
spec:
  schedule: '0 2 * * *'
  jobTemplate:
    spec:
      template:
        spec:
          serviceAccountName: nightly
          restartPolicy: Never
          securityContext:
            { runAsNonRoot: true, runAsUser: 10001, seccompProfile: { type: RuntimeDefault } }
          containers:
            - name: create
              image: registry.example.com/kubectl:1.34 # any image with kubectl
              command: [kubectl, create, --filename=/nightly/run.yaml]
              securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
              volumeMounts: [{ name: run, mountPath: /nightly }]
          volumes: [{ name: run, configMap: { name: nightly } }]
