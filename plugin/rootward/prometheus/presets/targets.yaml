# The share of a service's targets that answer their scrapes.
name: targets
supplement: true
sources:
  - service: {label: service, namespace: namespace}
    signals: &signals
      up: $avg(up)
  - service: {label: app, namespace: namespace}
    signals: *signals
  - service: {label: job, namespace: namespace}
    signals: *signals
