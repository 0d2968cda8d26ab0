{{- define "stagewatch.name" -}}
{{- if contains "stagewatch" .Release.Name }}{{ .Release.Name }}{{ else }}{{ printf "%s-stagewatch" .Release.Name | trunc 63 | trimSuffix "-" }}{{ end }}
{{- end }}

{{- define "stagewatch.selector" -}}
app.kubernetes.io/name: stagewatch
app.kubernetes.io/instance: {{ .Release.Name }}
app.kubernetes.io/component: operator
{{- end }}

{{- define "stagewatch.labels" -}}
{{ include "stagewatch.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
{{- end }}

{{- define "stagewatch.metadata" -}}
name: {{ include "stagewatch.name" . }}
labels: {{- include "stagewatch.labels" . | nindent 2 }}
{{- end }}

{{/* `images` as JSON, each in `imageRegistry` if that is set. */}}
{{- define "stagewatch.images" -}}
{{- $images := dict }}
{{- range $name, $image := .Values.images }}
{{- with $.Values.imageRegistry }}
{{- $image = printf "%s/%s" . (regexReplaceAll "^(localhost|[^/]*[.:][^/]*)/" $image "") }}
{{- end }}
{{- $_ := set $images $name $image }}
{{- end }}
{{- toJson $images }}
{{- end }}

{{/* The operator's settings; operator/src/settings.ts reads them. */}}
{{- define "stagewatch.settings" -}}
{{- $settings := pick .Values "imagePullPolicy" "imagePullSecrets" "podUser" "concurrentRuns" "memoryRequestPercent" "logLevel" }}
{{- $_ := set $settings "images" (include "stagewatch.images" . | fromJson) }}
{{- $_ := set $settings "lease" (dict "namespace" .Release.Namespace "name" (include "stagewatch.name" .)) }}
{{- with .Values.maxCpuRequest }}{{ $_ := set $settings "maxCpuRequest" . }}{{ end }}
{{- with .Values.maxTurn }}{{ $_ := set $settings "maxTurn" . }}{{ end }}
{{- if .Values.namespaced }}{{ $_ := set $settings "watchNamespace" .Release.Namespace }}{{ end }}
{{- toJson $settings }}
{{- end }}

{{/* What the operator's pod and the test's have in common. */}}
{{- define "stagewatch.pod" -}}
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  {{- if not .Values.podUser.assigned }}
  runAsUser: {{ int64 .Values.podUser.uid }}
  runAsGroup: {{ int64 .Values.podUser.gid }}
  {{- end }}
  seccompProfile: { type: RuntimeDefault }
{{- range $field, $value := pick .Values "imagePullSecrets" "nodeSelector" "tolerations" "priorityClassName" }}
{{- with $value }}
{{ dict $field . | toYaml }}
{{- end }}
{{- end }}
{{- end }}

{{- define "stagewatch.container" -}}
image: {{ (include "stagewatch.images" . | fromJson).operator | quote }}
imagePullPolicy: {{ .Values.imagePullPolicy }}
resources: {{- toYaml .Values.resources | nindent 2 }}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}
