apiVersion: apps/v1
kind: Deployment
metadata:
  name: rootward
spec:
  replicas: 3
  strategy: {type: RollingUpdate}
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: rootward}
      containers:
        - name: rootward
          env:
            - {name: ROOTWARD_DATABASE_URL_FILE, value: /etc/rootward-secrets/database-url}
      volumes:
        - {name: data, persistentVolumeClaim: null, emptyDir: {}}
