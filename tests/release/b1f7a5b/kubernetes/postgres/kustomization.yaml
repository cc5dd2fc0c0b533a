# Three replicas on your PostgreSQL, whose URL is the key `database-url` of the Secret `rootward`.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: monitoring
resources: [../base, disruption-budget.yaml]
patches:
  - path: replicas.yaml
  - patch: |
      $patch: delete
      apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: rootward, namespace: monitoring}
