groups:
- name: targets
  rules:
  - alert: InstanceDown
    expr: up == 0
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: '{{ $labels.instance }} is down.'
  - alert: TooManyRestarts
    expr: changes(process_start_time_seconds[30s]) > 1
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: '{{ $labels.job }} keeps restarting.'
- name: flask
  rules:
  - alert: HighLatency
    expr: histogram_quantile(0.95, sum by (job, le) (rate(flask_http_request_duration_seconds_bucket[15s])))
      > 0.5
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: The p95 latency of {{ $labels.job }} is over 500 ms.
  - alert: HighErrorRate
    expr: sum by (job) (rate(flask_http_request_total{status=~"5.."}[15s])) / sum
      by (job) (rate(flask_http_request_total[15s])) > 0.05
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Over 5% of the requests to {{ $labels.job }} fail.
- name: http
  rules:
  - alert: HighLatency
    expr: histogram_quantile(0.95, sum by (job, le) (rate(http_request_duration_seconds_bucket[15s])))
      > 0.5
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: The p95 latency of {{ $labels.job }} is over 500 ms.
  - alert: HighErrorRate
    expr: sum by (job) (rate(http_requests_total{status=~"5.."}[15s])) / sum by (job)
      (rate(http_requests_total[15s])) > 0.05
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Over 5% of the requests to {{ $labels.job }} fail.
- name: postgres
  rules:
  - alert: PostgresqlDown
    expr: pg_up == 0
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: PostgreSQL is down.
  - alert: PostgresqlTooManyConnections
    expr: sum by (job, instance) (pg_stat_activity_count) > 0.8 * min by (job, instance)
      (pg_settings_max_connections)
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Over 80% of PostgreSQL's connections are in use.
- name: mariadb
  rules:
  - alert: MysqlDown
    expr: mysql_up == 0
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: MySQL is down.
  - alert: MysqlTooManyConnections
    expr: mysql_global_status_threads_connected / mysql_global_variables_max_connections
      > 0.8
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Over 80% of MySQL's connections are in use.
- name: redis
  rules:
  - alert: RedisDown
    expr: redis_up == 0
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Redis is down.
- name: rabbitmq
  rules:
  - alert: RabbitmqBacklog
    expr: rabbitmq_queue_messages_ready > 8
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Messages pile up in {{ $labels.queue }}.
- name: haproxy
  rules:
  - alert: HaproxyHighErrorRate
    expr: sum by (job, proxy) (rate(haproxy_backend_http_responses_total{code="5xx"}[15s]))
      / sum by (job, proxy) (rate(haproxy_backend_http_responses_total[15s])) > 0.05
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: Over 5% of the responses from {{ $labels.proxy }} are errors.
- name: node
  rules:
  - alert: HostOutOfDiskSpace
    expr: node_filesystem_avail_bytes / node_filesystem_size_bytes < 0.1
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: '{{ $labels.mountpoint }} is almost full.'
- name: blackbox
  rules:
  - alert: ProbeFailed
    expr: probe_success == 0
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: The probe of {{ $labels.instance }} fails.
  - alert: CertificateExpiresSoon
    expr: probe_ssl_earliest_cert_expiry - time() < 30 * 86400
    for: 6s
    labels:
      severity: warning
    annotations:
      summary: The certificate of {{ $labels.instance }} expires within 30 days.
- name: strict
  rules:
  - alert: SlowResponses
    expr: sum by (job) (rate(http_request_duration_seconds_sum{job="gateway"}[15s]))
      / sum by (job) (rate(http_request_duration_seconds_count{job="gateway"}[15s]))
      > 0.01
    for: 6s
    labels:
      severity: critical
    annotations:
      summary: '{{ $labels.job }} is slow.'
