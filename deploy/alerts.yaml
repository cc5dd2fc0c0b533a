# Alerts on Rootward itself. Send them to a person, not to Rootward. They expect the job `rootward`.
groups:
  - name: rootward
    rules:
      - alert: RootwardDown
        expr: absent(up{job="rootward"} == 1)
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No replica of Rootward answers, so alerts arrive without their cause.

      - alert: RootwardDatabaseDown
        expr: min(rootward_database_up) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Rootward cannot use its database, and refuses webhooks until it can.
          description: Check that the database runs, and that its disk has room.

      - alert: RootwardFallsBehind
        expr: max(rootward_diagnosis_wait_seconds) > 120
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Alerts wait over two minutes for their diagnosis.
          description: Check how fast Prometheus answers, or add replicas.

      - alert: RootwardRefusesWebhooks
        expr: sum by (outcome) (increase(rootward_webhooks_total{outcome!="stored"}[10m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Rootward keeps refusing webhooks as {{ $labels.outcome }}.
          description: For unauthorized, check the sender's token. Otherwise Rootward's log says why.

      - alert: RootwardGetsNoMetrics
        expr: >-
          sum(increase(rootward_diagnoses_total{verdict="no_data"}[1h]))
          / (sum(increase(rootward_diagnoses_total[1h])) > 5) > 0.5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Most diagnoses of the last hour had no metrics to go on.
          description: Run `rootward doctor`.

      - alert: RootwardDiagnosisCrashed
        expr: sum(increase(rootward_diagnosis_crashes_total[1h])) > 0
        labels: {severity: info}
        annotations:
          summary: A diagnosis crashed or hung. Rootward's log says more.

      - alert: RootwardDroppedAJob
        expr: sum by (queue) (increase(rootward_job_failures_total[1h])) > 0
        labels: {severity: warning}
        annotations:
          summary: A job of the queue {{ $labels.queue }} crashed at every try. Rootward's log says why.

      - alert: RootwardCannotDeliver
        expr: max by (exporter) (rootward_incidents_undelivered) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Reports do not reach {{ $labels.exporter }}.
          description: The incident's page and `rootward doctor` show the error.

      - alert: RootwardClustersAreStale
        expr: time() - max(rootward_kpi_clusters_timestamp_seconds) > 3 * 86400
        for: 1h
        labels: {severity: info}
        annotations:
          summary: The KPIs have not been clustered for three days. Rootward's log says why.
