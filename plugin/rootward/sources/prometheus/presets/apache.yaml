# Apache's httpd, as apache_exporter reports it. mod_status knows no statuses or upstreams.
name: apache
supplement: true
meanings:
  busy_workers:
    {role: saturation, unit: count, label: number of busy workers, mechanism: connections, noise: 2}
advice:
  connections: See on /server-status what the workers wait for, or raise MaxRequestWorkers.
  down: Check the httpd process, and look for MaxRequestWorkers in its error log.
sources:
  - service: {kind: proxy, label: [service, app, job], namespace: namespace, form: exporter}
    seen: apache_up
    worst_of: {busy_workers: instance}
    slices: {instance: instance}
    signals:
      up: $avg(apache_up)
      traffic: $rate(apache_accesses_total)
      latency: $rate(apache_duration_ms_total) / $rate(apache_accesses_total) / 1000
      busy_workers: $sum(apache_workers{state="busy"})
    limits:
      busy_workers: $sum(apache_scoreboard)
