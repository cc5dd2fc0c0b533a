# What Kubernetes did to each workload, and where its pods run.
name: kube-state-metrics
supplement: true
sources:
  - service: &pod {label: pod, namespace: namespace, form: pod}
    change: {kind: rollout, query: $count(kube_pod_container_info), when: new, detail: image}

  # Scaling raises a Deployment's generation too, but only a rollout makes a ReplicaSet.
  - service: {label: replicaset, namespace: namespace, suffix: "-[a-z0-9]+"}
    alias: true
    change: {kind: rollout, query: $max(kube_replicaset_created), when: timestamp}

  - service: {label: statefulset, namespace: namespace}
    change:
      kind: rollout
      query: $count(kube_statefulset_status_update_revision)
      when: new
      detail: revision

  - service: *pod
    change:
      kind: restart
      query: >
        $sum(kube_pod_container_status_restarts_total)
        and $rate(kube_pod_container_status_restarts_total) > 0
      when: count
      detail: pod

  - service: *pod
    seen: kube_pod_container_status_last_terminated_reason{reason="OOMKilled"}
    change:
      kind: oom_kill
      query: >
        $sum(kube_pod_container_status_restarts_total)
        and $rate(kube_pod_container_status_restarts_total) > 0
        and $max(kube_pod_container_status_last_terminated_reason{reason="OOMKilled"}) > 0
      when: count
      detail: pod

  - node: {label: node}
    signals:
      up: $max(kube_node_status_condition{condition="Ready",status="true"})

facts:
  - metric: kube_pod_info
    labels:
      namespace: namespace
      pod: pod
      node: node
      host: host_ip
      owner: created_by_name
      owner_kind: created_by_kind
  - metric: kube_pod_owner
    labels: {namespace: namespace, pod: pod, owner: owner_name, owner_kind: owner_kind}
  - metric: kube_node_info
    labels: {node: node, host: internal_ip}
