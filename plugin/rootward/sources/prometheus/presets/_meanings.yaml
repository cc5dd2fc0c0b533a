# What the common signals mean. A preset declares any others under its own `meanings`.

# Requests
latency: {role: latency, unit: seconds, label: latency, noise: 0.001}
latency_p95: {role: latency, unit: seconds, label: p95 latency, percentile: true}
errors: {role: errors, unit: ratio, label: error rate}
traffic: {role: traffic, unit: per_second, label: traffic}

# Processes and machines
up: {role: availability, unit: ratio, label: share of live targets}
alive: {role: availability, unit: ratio, label: liveness, condition: has no running process}
open_files:
  {role: saturation, unit: ratio, label: usage of file descriptors, mechanism: open_files, limit: 1, noise: 0.1}
cpu: {role: saturation, unit: cores, label: CPU, mechanism: cpu, noise: 0.05}
cpu_throttled: {role: saturation, unit: ratio, label: CPU throttling, mechanism: cpu, noise: 0.02}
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
replication_lag:
  {role: backlog, unit: seconds, label: replication lag, mechanism: replication_lag, noise: 2}
rejected_connections:
  {role: saturation, unit: per_second, label: rate of rejected connections, mechanism: connections}

# Caches
evictions: {role: saturation, unit: per_second, label: rate of evictions, mechanism: evictions}
cache_misses:
  {role: saturation, unit: ratio, label: share of missed look-ups, mechanism: cache_misses, noise: 0.1, condition: misses many look-ups}
cache_memory: {role: saturation, unit: bytes, label: memory, bad: never}

# Queues. Their `traffic` is what producers send.
backlog: {role: backlog, unit: count, label: number of waiting messages, noise: 5}
consumed: {role: traffic, unit: per_second, label: rate of consumed messages, bad: never}
consumers: {role: other, unit: count, label: number of consumers, bad: never}
memory_alarm: {role: saturation, unit: ratio, label: memory alarm, mechanism: memory, limit: 1}
disk_alarm: {role: saturation, unit: ratio, label: disk alarm, mechanism: disk_full, limit: 1}

# A client's pools of connections. The first two are of the fullest pool.
pool_usage:
  {role: saturation, unit: ratio, label: usage of the fullest connection pool, mechanism: connections, limit: 1, noise: 0.1}
pool_in_use:
  {role: saturation, unit: count, label: number of pooled connections in use, mechanism: connections}
pool_waiting:
  {role: saturation, unit: count, label: number of requests waiting for a connection, mechanism: connections, noise: 0.5}

# What a proxy or a probe finds
healthy_replicas: {role: availability, unit: ratio, label: share of healthy replicas}
reachable: {role: availability, unit: ratio, label: share of successful probes}
dns_failures: {role: errors, unit: ratio, label: share of failed DNS look-ups, mechanism: dns}
certificate_expiry: {role: other, label: end of the certificate, bad: never}  # In epoch seconds.

# Filesystems
disk_full: {role: saturation, unit: ratio, label: usage, mechanism: disk_full, limit: 1, noise: 0.05}
inodes_full: {role: saturation, unit: ratio, label: inode usage, mechanism: disk_full, limit: 1, noise: 0.05}
