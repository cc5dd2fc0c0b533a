# Values for kube-prometheus-stack that send the alerts of all namespaces to Rootward.
# Helm replaces a list whole. If your own values set one of these lists, add these entries to it.
alertmanager:
  alertmanagerSpec:
    # Not `secrets`, which would mount Rootward's other keys too, and would keep Alertmanager from
    # starting if the Secret were gone.
    volumes:
      - name: rootward-token
        secret:
          secretName: rootward
          optional: true
          items: [{key: token, path: token}]
    volumeMounts:
      - {name: rootward-token, mountPath: /etc/alertmanager/secrets/rootward, readOnly: true}
  config:
    route:
      routes:
        # Your routes that discard alerts go here.
        - receiver: "null"
          matchers: ['alertname="Watchdog"']
        - receiver: rootward
          matchers: ['alertname!~"Watchdog|InfoInhibitor|Rootward.*"', 'severity!="none"']
          continue: true
        # Your other routes go here.
        # Keep this last. Without it, what went to Rootward no longer reaches your default receiver.
        - matchers: ['alertname=~".*"']
    receivers:
      - name: "null"
      - name: rootward
        webhook_configs:
          - url: http://rootward:9747/webhook
            http_config:
              authorization: {credentials_file: /etc/alertmanager/secrets/rootward/token}
