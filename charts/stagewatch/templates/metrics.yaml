apiVersion: v1
kind: Service
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  namespace: {{ .Release.Namespace }}
spec:
  selector: {{- include "stagewatch.selector" . | nindent 4 }}
  ports:
    - { name: metrics, port: 8081, targetPort: health }
{{- with .Values.metrics.serviceMonitor }}
{{- if .enabled }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "stagewatch.name" $ }}
  namespace: {{ $.Release.Namespace }}
  labels: {{- merge (include "stagewatch.labels" $ | fromYaml) .labels | toYaml | nindent 4 }}
spec:
  selector:
    matchLabels: {{- include "stagewatch.selector" $ | nindent 6 }}
  endpoints:
    - { port: metrics, path: /metrics, interval: {{ .interval }} }
{{- end }}
{{- end }}
