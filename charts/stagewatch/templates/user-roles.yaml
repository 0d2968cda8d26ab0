{{- /* Bound to nobody and aggregated into nothing: whoever may create a Pipeline can run code. */}}
{{- if not .Values.namespaced }}
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ include "stagewatch.name" . }}-user
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch, create, update, patch, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  name: {{ include "stagewatch.name" . }}-viewer
  labels:
    app.kubernetes.io/name: stagewatch
rules:
  - apiGroups: [stagewatch.dev]
    resources: [pipelines, benchmarkruns]
    verbs: [get, list, watch]
{{- end }}
