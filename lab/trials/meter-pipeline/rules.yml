groups:
- name: metering-pipeline
  rules:
  - alert: WarehouseDataStale
    expr: time() - max(loader_watermark_timestamp_seconds) > 30
    for: 10s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: The newest reading in the warehouse is {{ $value | humanizeDuration }} old
  - alert: StreamBacklogHigh
    expr: redis_stream_length{stream!="readings.dlq"} > 600
    for: 20s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: '{{ $value }} records are waiting in {{ $labels.stream }}'
  - alert: DeadLetterRateHigh
    expr: sum(rate(pipeline_dead_letters_total[1m])) / sum(rate(pipeline_records_processed_total{stream="readings.raw"}[1m])) > 0.05
    for: 15s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: '{{ $value | humanizePercentage }} of readings are dead-lettered'
  - alert: WarehouseThroughputLow
    expr: sum(rate(loader_rows_written_total[1m])) < 25
    for: 15s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: Only {{ $value | humanize }} rows a second reach the warehouse
  - alert: BatchJobNotSucceeding
    expr: time() - batch_job_last_success_timestamp_seconds > 65
    for: 10s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: '{{ $labels.job }} has missed three runs'
  - alert: BatchJobFailed
    expr: batch_job_exit_code != 0
    for: 15s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: The last run of {{ $labels.job }} failed
  - alert: ConsumerLagHigh
    expr: max by (job, stream) (pipeline_consumer_lag_seconds) > 15
    for: 15s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: '{{ $labels.job }} is {{ $value | humanizeDuration }} behind'
  - alert: WorkerRetriesHigh
    expr: sum by (job) (rate(pipeline_batch_retries_total[1m])) > 0.25
    for: 20s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: '{{ $labels.job }} keeps retrying batches'
  - alert: PublishErrors
    expr: sum by (job) (rate(ingest_publish_errors_total[1m])) > 0.2
    for: 15s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: '{{ $labels.job }} cannot publish'
  - alert: TargetDown
    expr: up == 0
    for: 20s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: '{{ $labels.job }} on {{ $labels.instance }} is down'
  - alert: RedisDown
    expr: redis_up == 0
    for: 10s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: Redis is down
  - alert: PostgresDown
    expr: pg_up == 0
    for: 10s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: PostgreSQL is down
  - alert: RedisMemoryHigh
    expr: redis_memory_used_bytes / (redis_memory_max_bytes > 0) > 0.9
    for: 30s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: Redis is near its memory limit
  - alert: PostgresLongTransaction
    expr: max by (instance, datname) (pg_stat_activity_max_tx_duration{datname="metering"}) > 45
    for: 15s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: A transaction has been open for {{ $value | humanizeDuration }}
  - alert: HostMemoryLow
    expr: node_memory_MemAvailable_bytes / node_memory_MemTotal_bytes < 0.05
    for: 30s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: The host is short of memory
  - alert: DeadLettersPresent
    expr: redis_stream_length{stream="readings.dlq"} > 10
    for: 15s
    labels:
      severity: warning
      team: data-platform
    annotations:
      summary: The dead-letter stream holds {{ $value }} records
  - alert: EnricherBatchSlow
    expr: histogram_quantile(0.95, sum by (job, le) (rate(pipeline_batch_duration_seconds_bucket{job="enricher"}[1m]))) > 0.05
    for: 15s
    labels:
      severity: critical
      team: data-platform
    annotations:
      summary: The p95 of enricher batches is {{ $value | humanizeDuration }}
