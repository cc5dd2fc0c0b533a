# One replica on SQLite. See docs/deploy.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: monitoring
resources: [deployment.yaml, service.yaml, volume.yaml]
images:
  - name: rootward
    newName: registry.example.com/rootward  # Where you pushed the image.
    newTag: 0.1.0
configMapGenerator:
  - name: rootward
    files: [rootward.yaml]
