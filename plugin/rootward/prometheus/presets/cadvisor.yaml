# Containers' CPU and memory, as the kubelet reports them.
name: cadvisor
supplement: true
sources:
  - service:
      label: pod
      namespace: namespace
      # How a Deployment, a DaemonSet and a StatefulSet name their pods.
      suffix: -(?:(?:[b-df-hj-np-tv-xz24-9]{5,10}-)?[b-df-hj-np-tv-xz24-9]{5}|[0-9]+)
    # Without this, each pod's total and its sandbox would count too.
    where: &containers container!="",container!="POD"
    signals: &signals
      cpu: $rate(container_cpu_usage_seconds_total)
      memory: $sum(container_memory_working_set_bytes)

  - service: {label: container, namespace: namespace}
    where: *containers
    signals: *signals
