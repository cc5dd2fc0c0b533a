# What django-prometheus sees of an app's database and cache. The preset `http` reads its requests.
name: django
supplement: true
advice:
  errors: See the type of the errors in django_db_errors_total, and read the app's log.
  cache_misses: Find out whether it was restarted or flushed, or the app changed its keys.
sources:
  - caller: &app {label: [service, app, job], namespace: namespace}
    service: {kind: database, label: vendor}
    where: vendor!="sqlite"
    slices: {database: alias}
    signals:
      # Without a connection, no statement is tried.
      traffic: >
        ($rate(django_db_execute_total) or 0 * $rate(django_db_new_connections_total))
        + $rate(django_db_new_connections_total)
      # A broken constraint or a bad value is the app's doing.
      failures: >
        $rate(django_db_new_connection_errors_total
        or django_db_errors_total{type!~".*(Integrity|Violation|Data|Programming|Syntax|Undefined).*"})
      latency: >
        $rate(django_db_query_duration_seconds_sum) / $rate(django_db_query_duration_seconds_count)

  - caller: *app
    service: {kind: cache, label: backend}
    where: backend!~"locmem|filebased"
    signals:
      traffic: $rate(django_cache_get_total)
      failures: $rate(django_cache_get_fail_total)
      cache_misses: $rate(django_cache_get_misses_total) / $rate(django_cache_get_total)
