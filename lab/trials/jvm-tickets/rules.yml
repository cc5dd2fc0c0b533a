groups:
- name: tickets
  rules:
  - alert: InstanceDown
    expr: 'up == 0'
    for: 20s
    labels: {severity: critical}
    annotations: {summary: '{{ $labels.job }} on {{ $labels.instance }} cannot be scraped'}
  - alert: SiteProbeFailed
    expr: 'probe_success == 0'
    for: 20s
    labels: {severity: critical}
    annotations: {summary: 'The probe of {{ $labels.instance }} fails'}
  - alert: HighErrorRate
    expr: 'sum by (job) (rate(http_server_requests_seconds_count{status=~"5.."}[1m])) / sum by (job) (rate(http_server_requests_seconds_count[1m])) > 0.05'
    for: 15s
    labels: {severity: critical}
    annotations: {summary: 'Over 5% of requests to {{ $labels.job }} fail'}
  - alert: HighLatency
    expr: 'histogram_quantile(0.95, sum by (job, le) (rate(http_server_requests_seconds_bucket[1m]))) > 0.75'
    for: 15s
    labels: {severity: critical}
    annotations: {summary: 'The p95 latency of {{ $labels.job }} is over 750 ms'}
  - alert: TicketQueueBacklog
    expr: 'sum by (job, queue) (rabbitmq_queue_messages_ready) > 40'
    for: 15s
    labels: {severity: critical}
    annotations: {summary: 'Tickets are waiting in {{ $labels.queue }}'}
  - alert: MySQLDown
    expr: 'mysql_up == 0'
    for: 10s
    labels: {severity: critical}
    annotations: {summary: 'MariaDB does not answer'}
  - alert: NginxDown
    expr: 'nginx_up == 0'
    for: 10s
    labels: {severity: critical}
    annotations: {summary: 'nginx does not answer'}
  - alert: HikariPoolPending
    expr: 'hikaricp_connections_pending > 2'
    for: 20s
    labels: {severity: warning}
    annotations: {summary: 'Threads of {{ $labels.job }} wait for a connection'}
  - alert: JvmHeapHigh
    expr: 'sum by (job, instance) (jvm_memory_used_bytes{area="heap"}) / sum by (job, instance) (jvm_memory_max_bytes{area="heap"}) > 0.9'
    for: 30s
    labels: {severity: warning}
    annotations: {summary: 'The heap of {{ $labels.job }} is over 90% full'}
  - alert: JvmGcOverhead
    expr: 'sum by (job, instance) (rate(jvm_gc_pause_seconds_sum[1m])) > 0.1'
    for: 20s
    labels: {severity: warning}
    annotations: {summary: '{{ $labels.job }} spends over 10% of its time in GC'}
  - alert: TomcatThreadsBusy
    expr: 'tomcat_threads_busy_threads / tomcat_threads_config_max_threads > 0.8'
    for: 20s
    labels: {severity: warning}
    annotations: {summary: 'Tomcat threads of {{ $labels.job }} are nearly all busy'}
  - alert: ErrorLogsHigh
    expr: 'sum by (job) (rate(logback_events_total{level="error"}[1m])) > 1'
    for: 30s
    labels: {severity: warning}
    annotations: {summary: '{{ $labels.job }} logs many errors'}
  - alert: MySQLTooManyConnections
    expr: 'mysql_global_status_threads_connected / mysql_global_variables_max_connections > 0.8'
    for: 20s
    labels: {severity: warning}
    annotations: {summary: 'MariaDB uses over 80% of its connections'}
  - alert: MySQLSlowQueries
    expr: 'rate(mysql_global_status_slow_queries[1m]) > 0.5'
    for: 30s
    labels: {severity: warning}
    annotations: {summary: 'MariaDB logs slow queries'}
  - alert: RabbitMQMemoryHigh
    expr: 'rabbitmq_process_resident_memory_bytes / rabbitmq_resident_memory_limit_bytes > 0.9'
    for: 30s
    labels: {severity: warning}
    annotations: {summary: 'RabbitMQ is near its memory limit'}
  - alert: HostMemoryLow
    expr: 'node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes < 0.1'
    for: 30s
    labels: {severity: warning}
    annotations: {summary: 'The host is short of memory'}
  - alert: CheckoutLatencySLO
    expr: 'sum by (job) (rate(http_server_requests_seconds_sum{job="booking-service",method="POST"}[1m])) / sum by (job) (rate(http_server_requests_seconds_count{job="booking-service",method="POST"}[1m])) > 0.12'
    for: 15s
    labels: {severity: critical}
    annotations: {summary: 'The mean checkout takes over 120 ms'}
  - alert: MySQLHighQueryRate
    expr: 'rate(mysql_global_status_queries[1m]) > 12'
    for: 15s
    labels: {severity: warning}
    annotations: {summary: 'MariaDB runs over 12 queries a second'}
