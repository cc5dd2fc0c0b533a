# What the common signals mean. A preset declares any others under its own `meanings`.

# Requests
latency: {role: latency, unit: seconds, label: latency}
latency_p95: {role: latency, unit: seconds, label: p95 latency, percentile: true}
errors: {role: errors, unit: ratio, label: error rate}
traffic: {role: traffic, unit: per_second, label: traffic}

# Processes and machines
up: {role: availability, unit: ratio, label: share of live targets}
cpu: {role: saturation, unit: cores, label: CPU, mechanism: cpu}
cpu_throttled: {role: saturation, unit: ratio, label: CPU throttling, mechanism: cpu}
memory: {role: saturation, unit: bytes, label: memory, mechanism: memory}

# Databases
connections:
  {role: saturation, unit: count, label: number of connections, mechanism: connections, noise: 2}
exclusive_locks:
  {role: saturation, unit: count, label: number of exclusive locks, mechanism: lock}
blocked_sessions:
  {role: saturation, unit: count, label: number of blocked sessions, mechanism: lock}
active_sessions:
  {role: saturation, unit: count, label: number of running queries, mechanism: slow_queries, noise: 1}
transaction_age:
  {role: other, unit: seconds, label: age of the oldest transaction, bad: never}
