{{- if .Values.serviceMonitor.enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
{{ include "rootward.metadata" (list . .Values.serviceMonitor) }}
spec:
  jobLabel: app.kubernetes.io/name  # The job is `rootward`, as the alerts on it expect.
  selector:
    matchLabels: {{- include "rootward.selector" . | nindent 6 }}
  endpoints:
    - port: http
      authorization:
        credentials:
          name: {{ .Values.secretName | quote }}
          key: token
{{- end }}
