image:
  repository: ""  # Required: where you pushed the image.
  tag: ""  # Rootward's version, if empty
imagePullSecrets: []

# A Secret of yours with the key `token`. Each of its keys is a file in /etc/rootward-secrets.
secretName: rootward

# Rootward's settings: see docs/configuration.md. They go into a ConfigMap, so give secrets as files.
settings:
  token_file: /etc/rootward-secrets/token
  prometheus:
    url: http://prometheus-operated:9090  # Set this to null to read through Grafana.
  # public_url: https://rootward.example.com
  # grafana:
  #   url: http://kube-prometheus-stack-grafana
  #   token_file: /etc/rootward-secrets/grafana-token
  # slack:
  #   channel: C0123456789
  #   token_file: /etc/rootward-secrets/slack-token

# More files in /etc/rootward, by name: presets, templates or a certificate authority.
files: {}

# `sqlite` keeps the data on a volume. `postgresql` reads the key `database-url` of the Secret.
database: sqlite
replicas: 1  # More need PostgreSQL.

# SQLite's volume. `helm uninstall` leaves it.
persistence:
  existingClaim: ""
  size: 5Gi
  storageClass: ""  # The cluster's default, if empty

# These two need the Prometheus Operator, and the labels by which your Prometheus selects them.
serviceMonitor:
  enabled: false
  labels: {}
prometheusRule:  # Alerts on Rootward itself, which need its scrape
  enabled: false
  labels: {}

# A ConfigMap for Grafana's sidecar.
dashboards:
  enabled: true
  labels: {grafana_dashboard: "1"}
  annotations: {}

# Serves the host of `settings.public_url`.
ingress:
  enabled: false
  className: ""
  annotations: {}
  tlsSecretName: ""

resources:
  requests: {cpu: 250m, memory: 1Gi}
  limits: {memory: 2Gi}
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}
startupSeconds: 180  # How long a start may take, with any migration of the database
env: []
podAnnotations: {}
podLabels: {}
nodeSelector: {}
tolerations: []
affinity: {}
priorityClassName: ""
