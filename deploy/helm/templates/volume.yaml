{{- if and (eq .Values.database "sqlite") (not .Values.persistence.existingClaim) }}
{{- $kept := dict "helm.sh/resource-policy" "keep" "argocd.argoproj.io/sync-options" "Prune=false,Delete=false" -}}
apiVersion: v1
kind: PersistentVolumeClaim
{{ include "rootward.metadata" (list . (dict "annotations" $kept)) }}
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ .Values.persistence.size }}
{{- end }}
