apiVersion: v1
kind: Service
metadata:
  name: rootward
  labels: {app.kubernetes.io/name: rootward}
spec:
  selector: {app.kubernetes.io/name: rootward}
  ports:
    - {name: http, port: 9747, targetPort: http}
