# RabbitMQ, as its own plugin or rabbitmq_exporter reports it.
name: rabbitmq
supplement: true
protocol: {names: [rabbitmq, amqp], port: 5672, exporter: the plugin rabbitmq_prometheus}
advice:
  backlog: Compare the queue's publish and delivery rates, and check its consumers.
  memory: Publishers are blocked. See what holds memory with rabbitmq-diagnostics memory_breakdown.
  disk_full: Publishers are blocked. Free space on the broker's data disk.
  down: Check the broker with rabbitmq-diagnostics status, and read its log.
sources:
  # The plugin is part of the broker, so the target's `up` is the broker's.
  # These counters outlive the channels, but know no queues.
  - service: &broker {kind: queue, label: [service, app, job], namespace: namespace}
    seen: rabbitmq_global_messages_routed_total
    slices: {instance: instance}
    signals:
      traffic: $rate(rabbitmq_global_messages_routed_total)
      consumed: $rate(rabbitmq_global_messages_delivered_total)

  # Only /metrics/per-object has the label `queue`.
  - service: *broker
    seen: rabbitmq_identity_info or rabbitmq_alarms_memory_used_watermark
    slices: &slices {queue: queue, instance: instance}
    signals:
      backlog: $sum(rabbitmq_queue_messages_ready) + $sum(rabbitmq_queue_messages_unacked)
      traffic: $rate(rabbitmq_queue_messages_published_total)
      consumed: >
        $rate(rabbitmq_channel_messages_delivered_ack_total)
        + $rate(rabbitmq_channel_messages_delivered_total)
        + $rate(rabbitmq_channel_get_ack_total) + $rate(rabbitmq_channel_get_total)
      consumers: $sum(rabbitmq_queue_consumers)
      memory_alarm: $max(rabbitmq_alarms_memory_used_watermark)
      disk_alarm: $max(rabbitmq_alarms_free_disk_space_watermark)

  - service: {kind: queue, label: [service, app, job], namespace: namespace, form: exporter}
    seen: rabbitmq_up
    distinct: [cluster, vhost, queue]
    slices: *slices
    signals:
      up: $min(rabbitmq_up)
      backlog: $sum(rabbitmq_queue_messages_ready) + $sum(rabbitmq_queue_messages_unacknowledged)
      traffic: $rate(rabbitmq_queue_messages_published_total)
      consumed: $rate(rabbitmq_queue_messages_delivered_total)
      consumers: $sum(rabbitmq_queue_consumers)
      memory_alarm: $max(rabbitmq_node_mem_alarm)
      disk_alarm: $max(rabbitmq_node_disk_free_alarm)
