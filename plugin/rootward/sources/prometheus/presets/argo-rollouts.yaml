# Argo Rollouts. A Rollout has the name of its workload.
name: argo-rollouts
supplement: true
sources:
  - service: &rollout {label: name, namespace: namespace}
    alias: true
    change: {kind: rollout, query: '$sum(rollout_events_total{reason="RolloutUpdated"})', when: count}

  # A step may send a canary the traffic under which it fails.
  - service: *rollout
    alias: true
    change:
      kind: deploy
      query: $sum(rollout_events_total{reason="RolloutStepCompleted"})
      when: count
      detail: name
      noun: a step of the Argo Rollout

  - service: *rollout
    alias: true
    change: {kind: scaling, query: $max(rollout_info_replicas_desired), when: different}
