# Containers, as the kubelet or a cAdvisor beside Docker reports them.
name: cadvisor
supplement: true
sources:
  - service: &pod {label: pod, namespace: namespace, form: pod}
    # Without this, each pod's total and its sandbox would count too.
    where: &containers container!="",container!="POD"
    slices: &pods {pod: pod, version: [], zone: [], route: []}
    signals: &signals
      cpu: $rate(container_cpu_usage_seconds_total)
      memory: $sum(container_memory_working_set_bytes)
      cpu_throttled: >
        $rate(container_cpu_cfs_throttled_periods_total) / $rate(container_cpu_cfs_periods_total)
    # The sum is a limit only if every container has one.
    limits: &limits
      cpu: >
        $sum(container_spec_cpu_quota) / $max(container_spec_cpu_period)
        and $count(container_spec_cpu_quota) == $count(container_spec_cpu_period)
      memory: >
        $sum(container_spec_memory_limit_bytes) and $min(container_spec_memory_limit_bytes) > 0

  - service: {label: container, namespace: namespace}
    where: *containers
    alias: true
    slices: *pods
    signals: *signals
    limits: *limits

  - service: {label: container_label_com_docker_compose_service}
    slices: {pod: name, version: [], zone: [], route: []}
    signals: *signals
    limits: *limits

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
