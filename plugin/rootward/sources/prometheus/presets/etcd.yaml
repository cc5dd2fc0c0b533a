# etcd, as it reports itself. The preset `grpc` reads its requests.
name: etcd
supplement: true
protocol: {names: etcd, port: 2379, exporter: a scrape of its /metrics}
meanings:
  has_leader:
    {role: availability, unit: ratio, label: share of members with a leader, mechanism: no_leader, condition: has lost its leader}
  elections:
    {role: saturation, unit: per_second, label: rate of leader changes, mechanism: no_leader, noise: 0.005}
  sync_time:
    {role: saturation, unit: seconds, label: time to sync the log, mechanism: slow_disk, noise: 0.01, condition: has a slow disk}
  quota_usage:
    {role: saturation, unit: ratio, label: usage of the space quota, mechanism: disk_full, limit: 1, noise: 0.05}
advice:
  no_leader: Compare the members with etcdctl endpoint status --cluster, and check the network between them.
  slow_disk: Find what else writes to the disk that holds its log.
  disk_full: Compact and defragment it, and then run etcdctl alarm disarm.
  down: Check the members with etcdctl endpoint health --cluster, and read their logs.
sources:
  - &members
    service: {kind: database, label: [service, app, job], namespace: namespace}
    where: job!="kube-etcd",namespace!="kube-system"
    seen: etcd_server_has_leader
    worst_of: {sync_time: instance, quota_usage: instance}
    slices: {instance: instance}
    signals:
      has_leader: $avg(etcd_server_has_leader)
      elections: $rate(etcd_server_leader_changes_seen_total) / $count(etcd_server_has_leader)
      sync_time: >
        $rate(etcd_disk_wal_fsync_duration_seconds_sum)
        / $rate(etcd_disk_wal_fsync_duration_seconds_count)
      quota_usage: $sum(etcd_mvcc_db_total_size_in_bytes) / $sum(etcd_server_quota_backend_bytes)

  # Kubernetes' own is no database that the apps may use.
  - {<<: *members, service: {label: [service, app, job], namespace: namespace}, where: ""}
