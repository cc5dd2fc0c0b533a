{{- define "rootward.name" -}}
{{ ternary .Release.Name (print .Release.Name "-rootward") (contains "rootward" .Release.Name) }}
{{- end }}

{{- define "rootward.selector" -}}
app.kubernetes.io/name: rootward
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{/* An object's metadata. Takes the root, and any `labels`, `annotations` and `suffix`. */}}
{{- define "rootward.metadata" -}}
{{- $root := first . }}
{{- $own := last . -}}
metadata:
  name: {{ include "rootward.name" $root }}{{ $own.suffix }}
  namespace: {{ $root.Release.Namespace | quote }}
  labels:
    {{- include "rootward.selector" $root | nindent 4 }}
    app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
    app.kubernetes.io/managed-by: {{ $root.Release.Service }}
    {{- with $own.labels }}{{ toYaml . | nindent 4 }}{{ end }}
  {{- with $own.annotations }}
  annotations: {{ toJson . }}
  {{- end }}
{{- end }}
