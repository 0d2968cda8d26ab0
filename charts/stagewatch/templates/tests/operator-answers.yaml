# The operator is ready only once it has listed every kind that it watches, so this also
# checks the CRDs and its rights to read.
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "stagewatch.name" . }}-test
  namespace: {{ .Release.Namespace }}
  labels:
    app.kubernetes.io/name: stagewatch
    app.kubernetes.io/instance: {{ .Release.Name }}
    app.kubernetes.io/component: test
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  {{- include "stagewatch.pod" . | nindent 2 }}
  containers:
    - name: test
      {{- include "stagewatch.container" . | nindent 6 }}
      env:
        - name: OPERATOR
          value: http://{{ include "stagewatch.name" . }}.{{ .Release.Namespace }}.svc:8081
      command:
        - node
        - --input-type=module
        - --eval
        - |
          for (const path of ['/readyz', '/metrics']) {
            const { status } = await fetch(process.env.OPERATOR + path);
            console.log(path, status);
            if (status !== 200) process.exit(1);
          }
