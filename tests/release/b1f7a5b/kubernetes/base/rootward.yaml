# Rootward's settings: see docs/configuration.md. The files are the keys of the Secret `rootward`.
token_file: /etc/rootward-secrets/token
prometheus:
  url: http://prometheus-operated:9090
# public_url: https://rootward.example.com
# grafana:
#   url: http://grafana:3000
#   token_file: /etc/rootward-secrets/grafana-token
# slack:
#   channel: C0123456789
#   token_file: /etc/rootward-secrets/slack-token
