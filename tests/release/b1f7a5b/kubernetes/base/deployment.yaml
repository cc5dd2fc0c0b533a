apiVersion: apps/v1
kind: Deployment
metadata:
  name: rootward
  labels: {app.kubernetes.io/name: rootward}
spec:
  replicas: 1
  strategy: {type: Recreate}  # Only one process may have the SQLite file.
  selector:
    matchLabels: {app.kubernetes.io/name: rootward}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rootward}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: rootward
          image: rootward
          args: [serve, --config, /etc/rootward/rootward.yaml]
          ports:
            - {name: http, containerPort: 9747}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 90
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 10
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: settings, mountPath: /etc/rootward, readOnly: true}
            - {name: secrets, mountPath: /etc/rootward-secrets, readOnly: true}
            - {name: data, mountPath: /var/lib/rootward}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: settings, configMap: {name: rootward}}
        - {name: secrets, secret: {secretName: rootward}}
        - {name: data, persistentVolumeClaim: {claimName: rootward}}
        - {name: tmp, emptyDir: {}}
