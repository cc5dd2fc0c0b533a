# What Flux applied, where kube-state-metrics is configured to export its resources.
name: flux
supplement: true
# What lives there deploys to other namespaces.
ignore: [flux-system]
sources:
  - service: &resource {label: name, namespace: namespace, form: object}
    alias: true
    where: customresource_kind="HelmRelease"
    change: &revision
      kind: deploy
      query: $count(gotk_resource_info)
      when: new
      detail: revision
      noun: Flux revision
  - service: *resource
    alias: true
    where: customresource_kind="Kustomization"
    change: *revision
