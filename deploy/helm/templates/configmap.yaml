{{- $settings := deepCopy .Values.settings }}
{{- if eq .Values.database "postgresql" }}
{{- $settings = merge $settings (dict "database_url_file" "/etc/rootward-secrets/database-url") }}
{{- end -}}
apiVersion: v1
kind: ConfigMap
{{ include "rootward.metadata" (list . dict) }}
data:
  {{- merge (dict "rootward.yaml" (toYaml $settings)) (.Values.files | default dict) | toYaml | nindent 2 }}
