apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: rootward
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 5Gi}
