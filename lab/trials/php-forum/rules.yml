groups:
  - name: forum
    rules:
      - alert: TargetDown
        expr: up == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'Exporter {{ $labels.job }} is down (instance {{ $labels.instance }})'
      - alert: BlackboxProbeFailed
        expr: probe_success == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'Probe failed (instance {{ $labels.instance }})'
      - alert: BlackboxSlowProbe
        expr: avg_over_time(probe_duration_seconds[1m]) > 1.5
        for: 15s
        labels:
          severity: warning
        annotations:
          summary: 'Probe is slow (instance {{ $labels.instance }})'
      - alert: VarnishDown
        expr: varnish_up == 0
        for: 0s
        labels:
          severity: critical
        annotations:
          summary: 'Varnish is down (instance {{ $labels.instance }})'
      - alert: VarnishBackendSick
        expr: varnish_backend_up == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'Varnish backend {{ $labels.backend }} is sick (instance {{ $labels.instance }})'
      - alert: VarnishFetchFailures
        expr: rate(varnish_main_backend_fail[1m]) > 0.5
        for: 15s
        labels:
          severity: warning
        annotations:
          summary: 'Varnish cannot connect to backends (instance {{ $labels.instance }})'
      - alert: VarnishLowHitRate
        expr: rate(varnish_main_cache_hit[45s]) / rate(varnish_main_client_req[45s]) < 0.3
        for: 0s
        labels:
          severity: warning
        annotations:
          summary: 'Cache hit rate is under 30% (instance {{ $labels.instance }})'
      - alert: VarnishHighRequestRate
        expr: rate(varnish_main_client_req[1m]) > 50
        for: 0s
        labels:
          severity: warning
        annotations:
          summary: 'Request rate is high (instance {{ $labels.instance }})'
      - alert: VarnishManyPurges
        expr: increase(varnish_main_n_purges[1m]) > 10
        for: 0s
        labels:
          severity: warning
        annotations:
          summary: 'Many cache purges (instance {{ $labels.instance }})'
      - alert: ApacheDown
        expr: apache_up == 0
        for: 0s
        labels:
          severity: critical
        annotations:
          summary: 'Apache is down (instance {{ $labels.instance }})'
      - alert: ApacheWorkersLoad
        expr: sum by (instance, job) (apache_workers{state="busy"}) / sum by (instance, job) (apache_scoreboard) * 100 > 80
        for: 15s
        labels:
          severity: warning
        annotations:
          summary: 'Apache workers are over 80% busy (instance {{ $labels.instance }})'
      - alert: ProcessNotRunning
        expr: namedprocess_namegroup_num_procs == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'No {{ $labels.groupname }} process is running (instance {{ $labels.instance }})'
      - alert: MysqlDown
        expr: mysql_up == 0
        for: 0s
        labels:
          severity: critical
        annotations:
          summary: 'MySQL is down (instance {{ $labels.instance }})'
      - alert: MysqlTooManyConnections
        expr: max_over_time(mysql_global_status_threads_connected[1m]) / mysql_global_variables_max_connections * 100 > 80
        for: 15s
        labels:
          severity: warning
        annotations:
          summary: 'MySQL has over 80% of its connections in use (instance {{ $labels.instance }})'
      - alert: MysqlHighThreadsRunning
        expr: mysql_global_status_threads_running > 12
        for: 15s
        labels:
          severity: warning
        annotations:
          summary: 'MySQL has many threads running (instance {{ $labels.instance }})'
      - alert: MysqlSlowQueries
        expr: rate(mysql_global_status_slow_queries[1m]) > 0.7
        for: 0s
        labels:
          severity: warning
        annotations:
          summary: 'MySQL has slow queries (instance {{ $labels.instance }})'
      - alert: MysqlSlaveIoThreadNotRunning
        expr: mysql_slave_status_master_server_id > 0 and on (instance) mysql_slave_status_slave_io_running == 0
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'MySQL slave IO thread is not running (instance {{ $labels.instance }})'
      - alert: MysqlSlaveSqlThreadNotRunning
        expr: mysql_slave_status_master_server_id > 0 and on (instance) mysql_slave_status_slave_sql_running == 0
        for: 0s
        labels:
          severity: critical
        annotations:
          summary: 'MySQL slave SQL thread is not running (instance {{ $labels.instance }})'
      - alert: MysqlSlaveReplicationLag
        expr: mysql_slave_status_seconds_behind_master > 30
        for: 15s
        labels:
          severity: critical
        annotations:
          summary: 'MySQL replication lags (instance {{ $labels.instance }})'
      - alert: MysqlHighOutboundTraffic
        expr: rate(mysql_global_status_bytes_sent[1m]) > 200000
        for: 0s
        labels:
          severity: warning
        annotations:
          summary: 'MySQL sends over 200 kB/s (instance {{ $labels.instance }})'
      - alert: HostOutOfMemory
        expr: node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes < 0.1
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: 'Host is out of memory (instance {{ $labels.instance }})'
      - alert: HostHighCpuLoad
        expr: 1 - avg by (instance) (rate(node_cpu_seconds_total{mode="idle"}[5m])) > 0.9
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: 'Host CPU load is high (instance {{ $labels.instance }})'
