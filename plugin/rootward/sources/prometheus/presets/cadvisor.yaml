# Containers, as the kubelet or a cAdvisor beside Docker reports them.
name: cadvisor
supplement: true
sources:
  # More replicas use more in all, and a limit holds for one container, so the highest one counts.
  - &kubelet
    service: &pod {label: pod, namespace: namespace, form: pod}
    # Without this, each pod's total and its sandbox would count too.
    where: &containers container!="",container!="POD"
    worst_of: {cpu: &each [pod, container], memory: *each, cpu_throttled: *each}
    slices: {pod: pod, version: [], zone: [], route: []}
    signals:
      cpu: &cpu $rate(container_cpu_usage_seconds_total)
      # A container that has just restarted is reported twice.
      memory: $max(container_memory_working_set_bytes)
      cpu_throttled: &throttled >
        $rate(container_cpu_cfs_throttled_periods_total) / $rate(container_cpu_cfs_periods_total)
    limits:
      cpu: $max(container_spec_cpu_quota) / $max(container_spec_cpu_period)
      # kube-prometheus-stack drops container_spec_*.
      memory: >
        $max(container_spec_memory_limit_bytes
        or kube_pod_container_resource_limits{resource="memory"})

  - <<: *kubelet
    slices: {pod: [], version: [], zone: [], route: []}
    worst_of: {cpu: *each}
    signals: {cpu: *cpu}
    limits: {cpu: '$max(kube_pod_container_resource_limits{resource="cpu"})'}

  - <<: *kubelet
    service: {label: container, namespace: namespace}
    alias: true

  - service: {label: container_label_com_docker_compose_service}
    slices: {pod: name, version: [], zone: [], route: []}
    signals: &signals
      cpu: *cpu
      memory: $sum(container_memory_working_set_bytes)
      cpu_throttled: *throttled
    # The sum is a limit only if every container has one.
    limits: &limits
      cpu: >
        $sum(container_spec_cpu_quota) / $max(container_spec_cpu_period)
        and $count(container_spec_cpu_quota) == $count(container_spec_cpu_period)
      memory: >
        $sum(container_spec_memory_limit_bytes) and $min(container_spec_memory_limit_bytes) > 0

  - service: {label: name}
    where: image!="",pod="",name!~"k8s_.*",container_label_com_docker_compose_service=""
    signals: *signals
    limits: *limits

  - service: *pod
    where: *containers
    change: {kind: oom_kill, query: $rate(container_oom_events_total) > 0, detail: pod}

facts:
  - metric: container_cpu_usage_seconds_total{container!="",pod!=""}
    labels: {namespace: namespace, pod: pod, node: [node, kubernetes_io_hostname, instance]}
