{{- if gt (int .Values.replicas) 1 -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
{{ include "rootward.metadata" (list . dict) }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{- include "rootward.selector" . | nindent 6 }}
{{- end }}
