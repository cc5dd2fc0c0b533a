# The share of a service's targets that answer their scrapes, and where those targets are.
name: targets
supplement: true
scrape_target: true
sources:
  - service: {label: [service, app, job], namespace: &namespace [namespace, kubernetes_namespace]}
    signals: &signals
      up: $avg(up)
  - service: {label: [application, app], namespace: *namespace}
    alias: true
    signals: *signals
  - service: {label: job, namespace: *namespace}
    alias: true
    signals: *signals

facts:
  - metric: up
    labels:
      service: [service, app, job]
      job: job
      namespace: *namespace
      pod: [pod, kubernetes_pod_name]
      address: instance
      node: node
