# For `promtool test rules`. Each case has a time when its alert is quiet, and one when it fires.
rule_files: [../../deploy/alerts.yaml]
tests:
  - name: one replica is enough
    interval: 1m
    input_series:
      - {series: 'up{job="rootward", instance="a"}', values: 0x40}
      - {series: 'up{job="rootward", instance="b"}', values: 1x20 0x20}
    promql_expr_test:
      - {eval_time: 24m, expr: &down 'count(ALERTS{alertname="RootwardDown", alertstate="firing"})'}
      - {eval_time: 30m, expr: *down, exp_samples: &one [{value: 1}]}

  - name: a restart of the database is no alert
    interval: 1m
    input_series:
      - {series: 'rootward_database_up{instance="a"}', values: 1x30}
      - {series: 'rootward_database_up{instance="b"}', values: 1x5 0x2 1x5 0x15}
    promql_expr_test:
      - eval_time: 8m
        expr: &database count(ALERTS{alertname="RootwardDatabaseDown", alertstate="firing"})
      - {eval_time: 25m, expr: *database, exp_samples: *one}

  - name: a short queue is no alert
    interval: 1m
    input_series:
      - {series: rootward_diagnosis_wait_seconds, values: 30x10 60+60x20}
    promql_expr_test:
      - eval_time: 15m
        expr: &behind count(ALERTS{alertname="RootwardFallsBehind", alertstate="firing"})
      - {eval_time: 25m, expr: *behind, exp_samples: *one}

  - name: one stray request is no alert
    interval: 1m
    input_series:
      - {series: 'rootward_webhooks_total{outcome="stored"}', values: 0+5x60}
      - {series: 'rootward_webhooks_total{outcome="unauthorized"}', values: 0 1x30 2+1x30}
    promql_expr_test:
      - eval_time: 20m
        expr: &refuses count(ALERTS{alertname="RootwardRefusesWebhooks", alertstate="firing"})
      - {eval_time: 55m, expr: *refuses, exp_samples: *one}

  - name: one incident without metrics is no alert
    interval: 1m
    input_series:
      - {series: 'rootward_diagnoses_total{verdict="cause"}', values: 0x30 2x30}
      - {series: 'rootward_diagnoses_total{verdict="no_data"}', values: 0x5 3x25 9x30}
    promql_expr_test:
      - eval_time: 25m
        expr: &blind count(ALERTS{alertname="RootwardGetsNoMetrics", alertstate="firing"})
      - {eval_time: 45m, expr: *blind, exp_samples: *one}

  - name: a crash shows for an hour
    interval: 1m
    input_series:
      - {series: rootward_diagnosis_crashes_total, values: 0x5 1x80}
    promql_expr_test:
      - eval_time: 70m
        expr: &crashed count(ALERTS{alertname="RootwardDiagnosisCrashed", alertstate="firing"})
      - {eval_time: 10m, expr: *crashed, exp_samples: *one}

  - name: a dropped job shows for an hour
    interval: 1m
    input_series:
      - {series: 'rootward_job_failures_total{queue="diagnose"}', values: 0x5 1x80}
    promql_expr_test:
      - eval_time: 70m
        expr: &dropped count(ALERTS{alertname="RootwardDroppedAJob", alertstate="firing"})
      - {eval_time: 10m, expr: *dropped, exp_samples: *one}

  - name: a retry that succeeds is no alert
    interval: 1m
    input_series:
      - {series: 'rootward_incidents_undelivered{exporter="grafana"}', values: 0x12 1x5 0x20}
      - {series: 'rootward_incidents_undelivered{exporter="slack"}', values: 0x15 1x30}
    promql_expr_test:
      - eval_time: 20m
        expr: &stuck count(ALERTS{alertname="RootwardCannotDeliver", alertstate="firing"})
      - {eval_time: 28m, expr: *stuck, exp_samples: *one}

  - name: clusters go stale after three days
    interval: 1m
    input_series:
      - {series: rootward_kpi_clusters_timestamp_seconds, values: -258000x120}
    promql_expr_test:
      - eval_time: 70m
        expr: &stale count(ALERTS{alertname="RootwardClustersAreStale", alertstate="firing"})
      - {eval_time: 90m, expr: *stale, exp_samples: *one}
