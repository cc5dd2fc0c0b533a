# The machines that services run on. In every signal, higher is worse.
name: node-exporter
supplement: true
units: {cpu_pressure: ratio, disk_busy: ratio, disk_full: ratio, bad_packets: per_second}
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
