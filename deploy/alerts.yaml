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
          summary: A diagnosis ended in a bug. Rootward's log has the traceback.

      - alert: RootwardCannotDeliver
        expr: >-
          sum by (exporter) (increase(rootward_deliveries_total{outcome!="delivered"}[30m])) > 0
          unless
          sum by (exporter) (increase(rootward_deliveries_total{outcome="delivered"}[30m])) > 0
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
