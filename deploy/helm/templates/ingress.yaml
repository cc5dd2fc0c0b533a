{{- if .Values.ingress.enabled }}
{{- $url := urlParse (.Values.settings.public_url | default "") }}
{{- if or (not $url.hostname) (trimSuffix "/" $url.path) }}
{{- fail "The ingress needs settings.public_url, such as https://rootward.example.com, without a path." }}
{{- end -}}
apiVersion: networking.k8s.io/v1
kind: Ingress
{{ include "rootward.metadata" (list . .Values.ingress) }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .Values.ingress.tlsSecretName }}
  tls:
    - hosts: [{{ quote $url.hostname }}]
      secretName: {{ quote . }}
  {{- end }}
  rules:
    - host: {{ quote $url.hostname }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ include "rootward.name" . }}
                port: {name: http}
{{- end }}
