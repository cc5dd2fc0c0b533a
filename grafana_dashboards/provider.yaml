# Copy to /etc/grafana/provisioning/dashboards/, and the JSON files to the path below.
apiVersion: 1
providers:
  - name: rootward
    type: file
    folder: Rootward
    options:
      path: /var/lib/grafana/dashboards/rootward
