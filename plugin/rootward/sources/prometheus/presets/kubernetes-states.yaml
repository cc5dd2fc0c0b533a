# What it means when a rule fires on the state of a Kubernetes object, and whose object that is.
name: kubernetes-states
supplement: true
# Old pods may still serve while new ones cannot start, so those states are no outage.
meanings:
  stability: {role: availability, unit: ratio, label: share of time without a crash loop, mechanism: crash_loop, condition: is crash-looping}
  image_missing: {role: saturation, unit: ratio, label: share of time without its image, mechanism: image_pull, condition: cannot pull its image}
  misconfigured: {role: saturation, unit: ratio, label: share of time without a usable configuration, mechanism: config_change, condition: lacks its configuration}
  waiting: {role: saturation, unit: ratio, label: share of time with a waiting container, mechanism: not_started, condition: has a container that does not start}
  unscheduled: {role: saturation, unit: ratio, label: share of time with an unscheduled pod, mechanism: unschedulable, condition: has a pod that fits no node}
  rollout_stuck: {role: saturation, unit: ratio, label: share of time with a stuck rollout, mechanism: bad_release, condition: has a stuck rollout}
  readiness: {role: availability, unit: ratio, label: readiness, mechanism: not_ready, condition: has pods that are not ready}
  serving: {role: availability, unit: ratio, label: share of time with a ready pod, mechanism: not_ready, condition: has no ready pod}
  scaled_out: {role: other, unit: ratio, label: share of time at its autoscaler's limit, bad: never, condition: runs all the replicas that its autoscaler allows}
  job_success: {role: availability, unit: ratio, label: share of time without a failed run, mechanism: job_failed, condition: has a failed run}
  node_readiness: {role: availability, unit: ratio, label: readiness, mechanism: down, condition: is not ready}
  oom_killed: {role: saturation, unit: ratio, label: share of time after an OOM kill, mechanism: oom, condition: is killed for its memory}
  restarting: {role: saturation, unit: ratio, label: share of time with recent restarts, condition: is restarting}
  volume_pressure: {role: saturation, unit: ratio, label: volume pressure, mechanism: disk_full, condition: is running out of volume space}
  memory_pressure: {role: saturation, unit: ratio, label: memory pressure, mechanism: memory, condition: is short of memory}
  disk_pressure: {role: saturation, unit: ratio, label: disk pressure, mechanism: disk_full, condition: is short of disk space}
  pid_pressure: {role: saturation, unit: ratio, label: PID pressure, mechanism: processes, condition: is short of process IDs}
advice:
  crash_loop: Read the log of its previous run with kubectl logs --previous.
  config_change: Look for a missing ConfigMap, Secret or key with kubectl describe pod.
  job_failed: Read the log of the Job's last pod with kubectl logs.
  processes: Find the pod that starts the most processes on the node.

# The pods' own reasons, whatever the rule tests. Only a workload that has had one costs a series.
sources:
  - &reason
    service: {label: pod, namespace: namespace, form: pod}
    alias: true
    slices: {pod: [], version: [], zone: [], route: []}
    seen: &no_image >
      kube_pod_container_status_waiting_reason{reason=~".*Image.*"}
      or kube_pod_init_container_status_waiting_reason{reason=~".*Image.*"}
    signals:
      image_missing: >
        $max(kube_pod_container_status_waiting_reason{reason=~".*Image.*"}
        or kube_pod_init_container_status_waiting_reason{reason=~".*Image.*"})
        or 0 * $max(kube_pod_info)
  - <<: *reason
    seen: &no_configuration >
      kube_pod_container_status_waiting_reason{reason="CreateContainerConfigError"}
      or kube_pod_init_container_status_waiting_reason{reason="CreateContainerConfigError"}
    signals:
      misconfigured: >
        $max(kube_pod_container_status_waiting_reason{reason="CreateContainerConfigError"}
        or kube_pod_init_container_status_waiting_reason{reason="CreateContainerConfigError"})
        or 0 * $max(kube_pod_info)
  - <<: *reason
    seen: kube_pod_status_unschedulable
    signals: {unscheduled: $max(kube_pod_status_unschedulable) or 0 * $max(kube_pod_info)}

  # A request that finds no ready pod reaches nothing that could count it.
  - <<: *reason
    service: {label: deployment, namespace: namespace}
    seen: kube_deployment_status_replicas_available
    signals:
      serving: ($max(kube_deployment_status_replicas_available) > bool 0) and $max(kube_deployment_spec_replicas) > 0
  - <<: *reason
    service: {label: statefulset, namespace: namespace}
    seen: kube_statefulset_status_replicas_ready
    signals:
      serving: ($max(kube_statefulset_status_replicas_ready) > bool 0) and $max(kube_statefulset_replicas) > 0

# The first state that fits counts.
states:
  - signal: stability
    high: >
      kube_pod_container_status_waiting_reason{reason="CrashLoopBackOff"}
      or kube_pod_init_container_status_waiting_reason{reason="CrashLoopBackOff"}
  - signal: image_missing
    high: *no_image
  - signal: misconfigured
    high: *no_configuration
  - signal: waiting
    high: >
      kube_pod_container_status_waiting_reason or kube_pod_init_container_status_waiting_reason
      or kube_pod_container_status_waiting
  - signal: oom_killed
    high: >
      kube_pod_container_status_last_terminated_reason{reason="OOMKilled"}
      or kube_pod_container_status_terminated_reason{reason="OOMKilled"}
      or container_oom_events_total
  - signal: restarting
    high: kube_pod_container_status_restarts_total or kube_pod_init_container_status_restarts_total
  - signal: unscheduled
    high: kube_pod_status_unschedulable or kube_pod_status_scheduled{condition="false"}
    low: kube_daemonset_status_current_number_scheduled
  - signal: rollout_stuck
    high: >
      kube_deployment_status_condition{condition="Progressing",status="false"}
      or kube_statefulset_status_current_revision
    low: kube_deployment_status_condition{condition="Progressing",status="true"}
  - signal: readiness
    check: true
    high: >
      kube_pod_status_phase{phase!~"Running|Succeeded"} or kube_pod_status_ready{condition="false"}
      or kube_deployment_status_replicas_unavailable or kube_daemonset_status_number_unavailable
      or kube_deployment_status_condition{condition="Available",status="false"}
    low: >
      kube_pod_status_ready{condition!~"false|unknown"} or kube_pod_container_status_ready
      or kube_pod_status_phase{phase="Running"}
      or kube_deployment_status_condition{condition="Available",status="true"}
      or kube_deployment_status_replicas_available or kube_deployment_status_replicas_ready
      or kube_statefulset_status_replicas_available or kube_statefulset_status_replicas_ready
      or kube_daemonset_status_number_available or kube_daemonset_status_number_ready
      or kube_replicaset_status_ready_replicas or kube_poddisruptionbudget_status_current_healthy
  - signal: job_success
    check: true
    high: kube_job_failed{condition!~"false|unknown"} or kube_job_status_failed
  - signal: scaled_out
    high: kube_horizontalpodautoscaler_status_current_replicas
  - signal: volume_pressure
    high: kubelet_volume_stats_used_bytes or kubelet_volume_stats_inodes_used
    low: kubelet_volume_stats_available_bytes or kubelet_volume_stats_inodes_free
  - signal: node_readiness
    high: >
      kube_node_status_condition{condition="Ready",status=~"false|unknown"}
      or kube_node_status_condition{condition="NetworkUnavailable",status="true"}
      or kube_node_spec_taint{key=~"node.kubernetes.io/(unreachable|not-ready)"}
    low: kube_node_status_condition{condition="Ready",status="true"}
  - signal: memory_pressure
    high: kube_node_status_condition{condition="MemoryPressure",status="true"}
  - signal: disk_pressure
    high: kube_node_status_condition{condition=~"DiskPressure|OutOfDisk",status="true"}
  - signal: pid_pressure
    high: kube_node_status_condition{condition="PIDPressure",status="true"}

facts:
  - metric: kube_pod_spec_volumes_persistentvolumeclaims_info
    labels: {namespace: namespace, pod: pod, claim: persistentvolumeclaim}
  # A probe of a public URL then belongs to the service behind the ingress, if there is only one.
  - metric: kube_ingress_path{host!=""}
    labels: {namespace: namespace, service: service_name, address: host}
