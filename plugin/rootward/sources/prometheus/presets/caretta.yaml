# Caretta sees connections, and nothing of the requests in them.
name: caretta
mesh: true
sources:
  # Both ends report a link, and both know which of them is the client.
  - caller: {label: client_name, namespace: client_namespace}
    service: {label: server_name, namespace: server_namespace}
    where: client_kind!~"node|external",server_kind!="node"
    seen: caretta_links_observed
