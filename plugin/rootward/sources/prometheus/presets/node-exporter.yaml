# The machines that services run on, and their filesystems.
name: node-exporter
supplement: true
meanings:
  cpu_pressure: {role: saturation, unit: ratio, label: CPU pressure, mechanism: cpu, noise: 0.05}
  disk_busy: {role: saturation, unit: ratio, label: busy time of the disks, limit: 1, noise: 0.1}
  bad_packets: {role: saturation, unit: per_second, label: rate of bad packets, mechanism: network}
advice:
  disk_full: Find what grew with du -x, and deleted files that are still open with lsof +L1.
sources:
  - node: {label: instance}
    signals:
      cpu: $count(node_cpu_seconds_total{mode="idle"}) - $rate(node_cpu_seconds_total{mode="idle"})
      cpu_pressure: $rate(node_pressure_cpu_waiting_seconds_total)
      memory: $sum(node_memory_MemTotal_bytes) - $sum(node_memory_MemAvailable_bytes)
      disk_busy: $rate(node_disk_io_time_seconds_total)
      bad_packets: $rate(node_network_receive_errs_total)
    limits:
      cpu: $count(node_cpu_seconds_total{mode="idle"})
      memory: $sum(node_memory_MemTotal_bytes)

  # A tmpfs counts, unless it is mounted where the system keeps its own.
  - node: &disk {label: instance, mountpoint: mountpoint}
    where: &real >
      fstype!~"overlay|aufs|squashfs|erofs|iso9660|ramfs|rootfs|devtmpfs|nsfs|autofs|proc|sysfs",
      fstype!~"cgroup2?|fuse[.](lxcfs|portal|gvfsd-fuse|snapfuse)",
      mountpoint!~"(/var)?/(run|dev|sys|proc|snap)(/.*)?|/etc/(hosts|hostname|resolv.conf)",
      mountpoint!~"/var/lib/(docker|containerd|containers|kubelet)/.+"
    seen: node_filesystem_size_bytes
    signals:
      disk_full: >
        1 - $max(node_filesystem_avail_bytes) / ($max(node_filesystem_size_bytes) > 0)
        unless $min(node_filesystem_readonly) == 1
      inodes_full: >
        1 - $max(node_filesystem_files_free) / ($max(node_filesystem_files) > 0)
        unless $min(node_filesystem_readonly) == 1

  # For servers that do not keep node_filesystem_readonly.
  - node: *disk
    where: *real
    signals:
      disk_full: 1 - $max(node_filesystem_avail_bytes) / ($max(node_filesystem_size_bytes) > 0)
      inodes_full: 1 - $max(node_filesystem_files_free) / ($max(node_filesystem_files) > 0)

facts:
  - metric: node_uname_info
    labels: {host: instance, node: [node, kubernetes_node, nodename]}
