# For the Prometheus Operator. Add the label that your Prometheus selects ServiceMonitors by.
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: rootward
  namespace: monitoring
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: rootward}
  endpoints:
    - port: http
      authorization:
        credentials: {name: rootward, key: token}
