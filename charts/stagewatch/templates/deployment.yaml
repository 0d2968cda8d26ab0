apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "stagewatch.metadata" . | nindent 2 }}
  namespace: {{ .Release.Namespace }}
spec:
  replicas: {{ .Values.replicas }}
  selector:
    matchLabels: {{- include "stagewatch.selector" . | nindent 6 }}
  template:
    metadata:
      labels: {{- merge (include "stagewatch.labels" . | fromYaml) .Values.podLabels | toYaml | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      serviceAccountName: {{ include "stagewatch.name" . }}
      {{- include "stagewatch.pod" . | nindent 6 }}
      {{- range $field, $value := pick .Values "affinity" "topologySpreadConstraints" }}
      {{- with $value }}
      {{ $field }}: {{- toYaml . | nindent 8 }}
      {{- end }}
      {{- end }}
      containers:
        - name: operator
          {{- include "stagewatch.container" . | nindent 10 }}
          env:
            - name: STAGEWATCH_SETTINGS
              value: {{ include "stagewatch.settings" . | quote }}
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
