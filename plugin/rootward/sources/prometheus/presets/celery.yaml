# Celery's queues and workers. A task fails or is slow in its worker, so workers are services.
name: celery
supplement: true
advice:
  backlog: Check with celery inspect active that its workers run, and what their tasks wait on.
sources:
  # celery-exporter. Each of its replicas hears every event.
  - service: &queue {kind: queue, label: [service, app, job], namespace: namespace, form: exporter}
    seen: celery_queue_length
    distinct: &tasks [queue_name, hostname, name, exception]
    slices: {queue: queue_name}
    signals:
      backlog: $sum(celery_queue_length)
      traffic: $rate(celery_task_sent_total)
      consumed: &started $rate(celery_task_started_total)
      consumers: $sum(celery_active_process_count)

  - service: &worker {label: hostname, namespace: namespace, form: pod}
    seen: celery_worker_up
    distinct: *tasks
    slices: {pod: hostname, route: name}
    signals:
      # A worker that was replaced stays listed as down.
      alive: $max(celery_worker_up)
      traffic: $rate(celery_task_succeeded_total) + $rate(celery_task_failed_total)
      failures: $rate(celery_task_failed_total)
      latency: $rate(celery_task_runtime_sum) / $rate(celery_task_runtime_count)

  - service: *queue
    caller: *worker
    distinct: *tasks
    signals: {consumed: *started}

  # Flower, which names a worker `name@host`.
  - service: {label: worker, namespace: namespace, suffix: "@.*"}
    seen: flower_worker_online
    distinct: [worker, task, type]
    slices: {pod: worker, route: task}
    signals:
      alive: $max(flower_worker_online)
      traffic: $rate(flower_events_total{type=~"task-succeeded|task-failed"})
      failures: $rate(flower_events_total{type="task-failed"})
      latency: $rate(flower_task_runtime_seconds_sum) / $rate(flower_task_runtime_seconds_count)
