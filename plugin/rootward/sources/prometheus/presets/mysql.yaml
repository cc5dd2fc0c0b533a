# MySQL and MariaDB, as mysqld_exporter reports them.
name: mysql
supplement: true
protocol: {names: [mysql, mariadb], port: 3306, exporter: mysqld_exporter}
advice:
  lock: Find the blocking transaction in information_schema.innodb_trx.
  connections: Count the sessions in SHOW PROCESSLIST by user and host, to see who holds them.
  slow_queries: Look for the longest-running queries in SHOW FULL PROCESSLIST.
  replication_lag: Look at the replica's threads and last error in SHOW REPLICA STATUS.
  down: Check the database's process and its error log.
sources:
  - service: &database
      {kind: database, label: [service, app, job], namespace: namespace, form: exporter}
    seen: mysql_up
    slices: {instance: instance}
    signals:
      up: $min(mysql_up)
      traffic: $rate(mysql_global_status_questions)
      connections: $max(mysql_global_status_threads_connected)
      rejected_connections: >
        $rate(mysql_global_status_connection_errors_total{error="max_connections"})
      active_sessions: $sum(mysql_global_status_threads_running)
      blocked_sessions: $sum(mysql_global_status_innodb_row_lock_current_waits)
      replication_lag: >
        $max(mysql_slave_status_seconds_behind_master or mysql_slave_status_seconds_behind_source)
    limits:
      connections: $max(mysql_global_variables_max_connections)

  # Only with the collector info_schema.processlist.
  - service: *database
    caller: {label: mysql_user, suffix: "(_user)?"}
    signals: {connections: $sum(mysql_info_schema_processlist_processes_by_user)}

  - service: *database
    change: {kind: restart, query: $resets(mysql_global_status_uptime) > 0, detail: instance}
