apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rootward
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: rootward}
