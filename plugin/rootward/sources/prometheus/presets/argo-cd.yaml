# Argo CD's syncs. An application is taken to be named after the service that it deploys.
name: argo-cd
supplement: true
sources:
  - service: {label: name, namespace: dest_namespace, form: object}
    alias: true
    seen: argocd_app_info
    change:
      kind: deploy
      # Only the first metric says where an application goes, and the second begins with a sync.
      query: >
        $max(argocd_app_info)
        * ignoring (dest_namespace) group_left () $sum(argocd_app_sync_total{dry_run!="true"})
      when: count
      detail: name
      noun: Argo CD application
