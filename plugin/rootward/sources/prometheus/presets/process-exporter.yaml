# The groups of processes that process-exporter reports.
name: process-exporter
supplement: true
sources:
  - service: &group {label: groupname, namespace: namespace}
    # With one group for each program, these come and go with every login.
    where: &servers >
      groupname!~"(ba|da|z)?sh|sshd.*|su|sudo|cron|CRON|sleep|systemd.*|[(]sd-pam[)]|kworker.*"
    seen: namedprocess_namegroup_num_procs
    signals:
      # Many servers start and stop processes with their load.
      alive: clamp_max($max(namedprocess_namegroup_num_procs), 1)
      cpu: $rate(namedprocess_namegroup_cpu_seconds_total)
      memory: $sum(namedprocess_namegroup_memory_bytes{memtype="resident"})
      open_files: $max(namedprocess_namegroup_worst_fd_ratio)
