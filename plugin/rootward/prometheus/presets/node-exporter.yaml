# The machines that services run on.
name: node-exporter
supplement: true
meanings:
  cpu_pressure: {role: saturation, unit: ratio, label: CPU pressure, mechanism: cpu}
  disk_busy: {role: saturation, unit: ratio, label: busy time of the disks, noise: 0.1}
  bad_packets: {role: saturation, unit: per_second, label: rate of bad packets, mechanism: network}
sources:
  - node: {label: instance}
    signals:
      cpu: $count(node_cpu_seconds_total{mode="idle"}) - $rate(node_cpu_seconds_total{mode="idle"})
      cpu_pressure: $rate(node_pressure_cpu_waiting_seconds_total)
      memory: $sum(node_memory_MemTotal_bytes) - $sum(node_memory_MemAvailable_bytes)
      disk_busy: $rate(node_disk_io_time_seconds_total)
      disk_full: >
        1 - $sum(node_filesystem_avail_bytes{mountpoint="/"})
        / $sum(node_filesystem_size_bytes{mountpoint="/"})
      bad_packets: $rate(node_network_receive_errs_total)

facts:
  - metric: node_uname_info
    labels: {host: instance, node: [node, kubernetes_node, nodename]}
