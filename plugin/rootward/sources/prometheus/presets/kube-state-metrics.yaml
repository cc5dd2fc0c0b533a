# What Kubernetes did to each workload, and where its pods run.
name: kube-state-metrics
supplement: true
sources:
  # `image` is spelled as each node's runtime likes, so a new replica may seem to have another.
  # `image_id` can differ between nodes too, so it is not read.
  - service: &pod {label: pod, namespace: namespace, form: pod}
    where: image_spec!=""
    change: {kind: rollout, query: $count(kube_pod_container_info), when: new, detail: image_spec}

  # Old releases have no `image_spec`.
  - service: *pod
    where: image_spec=""
    change:
      kind: rollout
      query: $count(kube_pod_container_info{image!~"sha256:.*"})
      when: new
      detail: image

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

  # An autoscaler sets these too.
  - service: {label: deployment, namespace: namespace}
    alias: true
    change: {kind: scaling, query: $max(kube_deployment_spec_replicas), when: different}
  - service: {label: statefulset, namespace: namespace}
    alias: true
    change: {kind: scaling, query: $max(kube_statefulset_replicas), when: different}

  # No metric says which pod mounts these. They are many, so only those that moved are returned.
  - service: {label: configmap, namespace: namespace, form: object}
    alias: true
    change:
      kind: config
      query: >
        $max(kube_configmap_metadata_resource_version)
        and $spread(kube_configmap_metadata_resource_version) > 0
      when: count
      detail: configmap
      noun: ConfigMap
  - service: {label: secret, namespace: namespace, form: object}
    alias: true
    # Helm keeps its own records in Secrets.
    where: secret!~"sh.helm.release.*"
    change:
      kind: config
      query: >
        $max(kube_secret_metadata_resource_version)
        and $spread(kube_secret_metadata_resource_version) > 0
      when: count
      detail: secret
      noun: Secret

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
      ip: pod_ip
      owner: created_by_name
      owner_kind: created_by_kind
  - metric: kube_pod_owner
    labels: {namespace: namespace, pod: pod, owner: owner_name, owner_kind: owner_kind}
  - metric: kube_node_info
    labels: {node: node, host: internal_ip, provider: provider_id}
  - metric: kube_node_labels{label_topology_kubernetes_io_zone!=""}
    labels: {node: node, zone: label_topology_kubernetes_io_zone}
  # Callers and proxies name the Kubernetes Service, and these lead from it to its pods.
  - metric: kube_endpoint_address
    labels: {namespace: namespace, service: endpoint, ip: ip}
  - metric: kube_endpointslice_endpoints
    labels: {namespace: namespace, endpointslice: endpointslice, pod: targetref_name}
