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

{{/* The operator's settings; operator/src/settings.ts reads them. */}}
{{- define "stagewatch.settings" -}}
{{- $settings := pick .Values "images" "imagePullPolicy" "imagePullSecrets" "concurrentRuns" "logLevel" }}
{{- $_ := set $settings "lease" (dict "namespace" .Release.Namespace "name" (include "stagewatch.name" .)) }}
{{- with .Values.maxCpuRequest }}{{ $_ := set $settings "maxCpuRequest" . }}{{ end }}
{{- toJson $settings }}
{{- end }}
