{{- $name := include "stagewatch.name" . }}
{{- $kind := ternary "Role" "ClusterRole" .Values.namespaced }}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  namespace: {{ .Release.Namespace }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  {{- if .Values.namespaced }}
  namespace: {{ .Release.Namespace }}
  {{- end }}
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
  {{- if .Values.allowKubernetesMode }}
  # It does not use these, but must hold what it grants to drivers in kubernetes mode.
  - apiGroups: ['']
    resources: [pods]
    verbs: [get, create, patch, delete, deletecollection]
  {{- end }}
  # Only an Event says why a Job's pod was refused.
  - apiGroups: ['']
    resources: [events]
    verbs: [list, watch, create]
  {{- if not .Values.namespaced }}
  # A run records what it was measured on.
  - apiGroups: ['']
    resources: [nodes]
    verbs: [get]
  {{- end }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: {{ $kind }}Binding
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  {{- if .Values.namespaced }}
  namespace: {{ .Release.Namespace }}
  {{- end }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: {{ $kind }}, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ .Release.Namespace | quote }} }
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: {{ $name }}-leader
  namespace: {{ .Release.Namespace }}
  labels: {{- include "stagewatch.labels" . | nindent 4 }}
rules:
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    verbs: [create]
  - apiGroups: [coordination.k8s.io]
    resources: [leases]
    resourceNames: [{{ $name }}]
    verbs: [get, update]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: {{ $name }}-leader
  namespace: {{ .Release.Namespace }}
  labels: {{- include "stagewatch.labels" . | nindent 4 }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}-leader }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ .Release.Namespace | quote }} }
