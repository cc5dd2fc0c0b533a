# MongoDB, as Percona's mongodb_exporter reports it with its diagnosticdata collector.
name: mongodb
supplement: true
protocol: {names: [mongo, mongodb], port: 27017, exporter: mongodb_exporter}
advice:
  lock: "Find what the waiting operations wait for with db.currentOp({waitingForLock: true})."
  connections: Count the connections in db.currentOp(true) by client, to see who holds them.
  latency: Look for long operations and collection scans in db.currentOp() and the slow query log.
  replication_lag: Compare the members with rs.printSecondaryReplicationInfo().
  down: Check the mongod process and its log.
sources:
  - service: {kind: database, label: [service, app, job], namespace: namespace, form: exporter}
    seen: mongodb_up
    worst_of: {connections: instance}
    slices: {instance: instance}
    signals:
      # A replica set outlives one of its members.
      up: $avg(mongodb_up)
      connections: $sum(mongodb_ss_connections{conn_type="current"})
      # Commands are mostly heartbeats.
      traffic: $rate(mongodb_ss_opLatencies_ops{op_type=~"reads|writes"})
      latency: >
        $rate(mongodb_ss_opLatencies_latency{op_type=~"reads|writes"})
        / $rate(mongodb_ss_opLatencies_ops{op_type=~"reads|writes"}) / 1e6
      blocked_sessions: $sum(mongodb_ss_globalLock_currentQueue{count_type="total"})
      # Only with --compatible-mode.
      replication_lag: $max(mongodb_mongod_replset_member_replication_lag)
    limits:
      connections: $sum(mongodb_ss_connections{conn_type=~"current|available"})
