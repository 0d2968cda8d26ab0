apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  namespace: {{ .Release.Namespace }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRole
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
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
  # Each Job gets an identity of its own.
  - apiGroups: ['']
    resources: [serviceaccounts]
    verbs: [get, create, patch]
  - apiGroups: [rbac.authorization.k8s.io]
    resources: [roles, rolebindings]
    verbs: [get, create, patch]
  # It only reads pods, but must hold what it grants to drivers in kubernetes mode.
  - apiGroups: ['']
    resources: [pods]
    verbs: [get, list, watch, create, patch, delete, deletecollection]
  - apiGroups: ['']
    resources: [nodes]
    verbs: [get]
  - apiGroups: ['']
    resources: [events]
    verbs: [create]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  namespace: {{ .Release.Namespace }}
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [get, create, update]
{{- range $kind := list "ClusterRole" "Role" }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  {{- include "stagewatch.metadata" $ | nindent 2 }}
  {{- if eq $kind "Role" }}
  namespace: {{ $.Release.Namespace }}
  {{- end }}
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: {{ $kind }}
  name: {{ include "stagewatch.name" $ }}
subjects:
  - kind: ServiceAccount
    name: {{ include "stagewatch.name" $ }}
    namespace: {{ $.Release.Namespace }}
{{- end }}
