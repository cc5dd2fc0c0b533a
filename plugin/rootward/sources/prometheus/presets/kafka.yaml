# Kafka, as kafka_exporter reports it.
name: kafka
supplement: true
protocol: {names: kafka, port: 9092, exporter: kafka_exporter}
meanings:
  under_replicated:
    {role: saturation, unit: count, label: number of under-replicated partitions, mechanism: replication_lag, noise: 0.5}
advice:
  backlog: Find the lagging partitions and their consumers with kafka-consumer-groups --describe.
  replication_lag: Find the missing broker with kafka-topics --describe --under-replicated-partitions.
sources:
  - service: &cluster {kind: queue, label: [service, app, job], namespace: namespace, form: exporter}
    # Kafka's own topics, such as __consumer_offsets, have no consumers.
    where: &topics topic!~"__.*"
    seen: kafka_brokers
    # Each exporter reports the whole cluster.
    distinct: &partitions [consumergroup, topic, partition]
    slices: &slices {queue: topic}
    signals:
      # The lag is -1 where a group has committed no offset.
      backlog: &lag clamp_min($sum(kafka_consumergroup_lag), 0)
      traffic: $rate(kafka_topic_partition_current_offset)
      consumed: &consumed $rate(kafka_consumergroup_current_offset)
      consumers: $sum(kafka_consumergroup_members)
      under_replicated: $sum(kafka_topic_partition_under_replicated_partition)

  - service: *cluster
    caller: {label: consumergroup}
    where: *topics
    distinct: *partitions
    slices: *slices
    signals: {backlog: *lag, consumed: *consumed}
