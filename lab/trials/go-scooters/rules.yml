groups:
- name: general
  rules:
  - {alert: TargetDown, expr: up == 0, for: 15s, labels: {severity: critical}, annotations: {summary: "{{ $labels.job }} target {{ $labels.instance }} is down"}}
  - {alert: BlackboxProbeFailed, expr: probe_success == 0, for: 15s, labels: {severity: critical}, annotations: {summary: "Probe of {{ $labels.instance }} failed"}}
  - {alert: ProcessFdsNearLimit, expr: process_open_fds / process_max_fds > 0.8, for: 15s, labels: {severity: warning}, annotations: {summary: "{{ $labels.job }} is running out of file descriptors"}}
  - {alert: HostOutOfMemory, expr: node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes < 0.1, for: 2m, labels: {severity: warning}, annotations: {summary: "Host {{ $labels.instance }} is low on memory"}}
- name: http
  rules:
  - alert: CaddyHigh5xxRate
    expr: sum by (job, instance) (rate(caddy_http_request_duration_seconds_count{code=~"5.."}[1m])) / sum by (job, instance) (rate(caddy_http_request_duration_seconds_count[1m])) > 0.05
    for: 15s
    labels: {severity: critical}
    annotations: {summary: "Caddy answers more than 5% of requests with 5xx"}
  - alert: CaddyHandlerErrors
    expr: sum by (job, instance) (rate(caddy_http_request_errors_total[1m])) / sum by (job, instance) (rate(caddy_http_requests_total[1m])) > 0.05
    for: 15s
    labels: {severity: critical}
    annotations: {summary: "More than 5% of Caddy's requests end in a handler error"}
  - alert: HttpHighErrorRate
    expr: sum by (job) (rate(http_requests_total{code=~"5.."}[1m])) / sum by (job) (rate(http_requests_total[1m])) > 0.05
    for: 15s
    labels: {severity: critical}
    annotations: {summary: "{{ $labels.job }} fails {{ $value | humanizePercentage }} of requests"}
  - alert: HttpHighLatency
    expr: histogram_quantile(0.95, sum by (job, le) (rate(http_request_duration_seconds_bucket[1m]))) > 0.75
    for: 15s
    labels: {severity: warning}
    annotations: {summary: "{{ $labels.job }} p95 latency is {{ $value | humanizeDuration }}"}
- name: grpc
  rules:
  - alert: GrpcHighErrorRate
    expr: sum by (job, grpc_service) (rate(grpc_server_handled_total{job!="etcd",grpc_code=~"Unknown|Internal|Unavailable|DeadlineExceeded|ResourceExhausted|DataLoss"}[1m])) / sum by (job, grpc_service) (rate(grpc_server_handled_total{job!="etcd"}[1m])) > 0.05
    for: 15s
    labels: {severity: critical}
    annotations: {summary: "{{ $labels.grpc_service }} fails {{ $value | humanizePercentage }} of calls"}
  - alert: GrpcHighLatency
    expr: histogram_quantile(0.95, sum by (job, grpc_service, le) (rate(grpc_server_handling_seconds_bucket{job!="etcd",grpc_type="unary"}[1m]))) > 0.75
    for: 15s
    labels: {severity: warning}
    annotations: {summary: "{{ $labels.grpc_service }} p95 latency is {{ $value | humanizeDuration }}"}
- name: etcd
  rules:
  - {alert: EtcdNoLeader, expr: etcd_server_has_leader == 0, for: 15s, labels: {severity: critical}, annotations: {summary: "etcd member {{ $labels.instance }} has no leader"}}
  - {alert: EtcdDatabaseQuotaLowSpace, expr: etcd_mvcc_db_total_size_in_bytes / etcd_server_quota_backend_bytes > 0.95, for: 30s, labels: {severity: critical}, annotations: {summary: "etcd's database is near its quota"}}
  - {alert: EtcdHighFsyncDurations, expr: "histogram_quantile(0.99, rate(etcd_disk_wal_fsync_duration_seconds_bucket[1m])) > 0.5", for: 2m, labels: {severity: warning}, annotations: {summary: "etcd's WAL fsync is slow"}}
- name: redis
  rules:
  - {alert: RedisDown, expr: redis_up == 0, for: 15s, labels: {severity: critical}, annotations: {summary: "Redis {{ $labels.instance }} is down"}}
  - {alert: RedisOutOfConfiguredMaxmemory, expr: redis_memory_used_bytes / (redis_memory_max_bytes > 0) > 0.9, for: 30s, labels: {severity: warning}, annotations: {summary: "Redis is near its maxmemory"}}
  - {alert: RedisTooManyConnections, expr: redis_connected_clients > 50, for: 15s, labels: {severity: warning}, annotations: {summary: "Redis has {{ $value }} connections"}}
# This group was loaded only during the false alarm "tight-latency-rule".
- name: slo
  rules:
  - alert: TripsLatencyObjective
    expr: histogram_quantile(0.99, sum by (job, le) (rate(grpc_server_handling_seconds_bucket{job="trips"}[1m]))) > 0.05
    for: 15s
    labels: {severity: warning}
    annotations: {summary: "trips p99 latency is above 50 ms"}
