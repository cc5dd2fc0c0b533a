apiVersion: v1
kind: Service
{{ include "rootward.metadata" (list . dict) }}
spec:
  selector: {{- include "rootward.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 9747, targetPort: http}
