route:
  receiver: rootward
  group_by: [server]
  group_wait: 2s
  group_interval: 5s
  routes:
    # Rootward cannot be the one to tell you that it is down.
    - matchers: ['alertname=~"Rootward.*"']
      receiver: nobody
receivers:
  - name: nobody
  - name: rootward
    webhook_configs:
      - url: http://rootward:9747/webhook
