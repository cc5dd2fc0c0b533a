# The network flows of Beyla and OBI. Their requests are read by opentelemetry and service-graph.
name: beyla
mesh: true
sources:
  - caller: {label: k8s_src_owner_name, namespace: k8s_src_namespace}
    service: {label: k8s_dst_owner_name, namespace: k8s_dst_namespace}
    otlp: true
    # A reply is a flow too, from the server to its caller, so a flow of no known direction
    # is no call.
    where: direction="request",k8s_src_owner_type!="Node",k8s_dst_owner_type!="Node"
    seen: beyla_network_flow_bytes_total or obi_network_flow_bytes_total
