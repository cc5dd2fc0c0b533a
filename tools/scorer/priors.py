"""What is believed of each feature's weight before any recording is seen.

The fit pulls each weight toward its prior, and never lets it change sign. A feature that the
recordings lack keeps its prior.
"""

PRIORS = {
    # The analysis: each value is the logarithm of a belief.
    "anomaly": 1.0,
    "corroboration": 0.5,
    "origin": 1.0,
    "depth": 0.5,
    "reach": 1.0,
    "timing": 1.0,
    "duration": 0.5,
    "shock": 3.0,
    "shared_node": 1.0,
    "explanation": 1.0,
    "explained_elsewhere": -3.0,
    # Sizes, as log ratios.
    "resource": 0.5,
    "resource_margin": 0.5,
    "own_latency": 0.5,
    "own_errors": 0.5,
    # Circumstances.
    "crowd": -0.5,
    "alerted": 0.0,
    "unlinked": 0.0,
    "after_alert": -2.0,
    "network": 0.5,
    "slice": 0.3,
    "restart": 1.0,
    "left_cluster": 0.3,
    "moved_with_cluster": -1.5,
    "on_shared_node": -5.0,
    # Mechanisms.
    "outage": 2.0,
    "crash_loop": 2.0,
    "bad_replica": 2.0,
    "saturation": 1.5,
    "exhausted": 1.5,
    "backlog": 1.0,
    "surge": 1.0,
    "certificate": 1.0,
    "other_alert": 1.0,
    "only_other_alert": 1.0,
    "outbound": -1.0,
    "lock": 2.0,
    "idle_lock": -3.0,
    "silent_and_missed": 2.0,
    "only_silent": -3.0,
    # Logs. Alone, a doubtful shift ranks with the noise in the metrics, and a clear one above
    # that, but below an anomaly that explains the alert.
    "log_error": 5.0,
    "log_stop": 4.5,
    "only_logs": -3.0,
    "logs_beside_a_cause": -5.0,
    "dependency_logs_error": -3.0,
    # Changes. Only the lab's recordings have any.
    "change": 2.0,
    # Makes up for the `origin`, `explanation` and `own_errors` that a guessed call took away.
    "change_harm": 2.5,
    "worse_version": 1.5,
    "start_up": -2.0,
    # A quiet neighbour stands in for the sufferer, so the first two give it a little more than
    # `explanation` and `own_errors` give that one. The third is the logarithm of a belief.
    "quiet_change": 0.5,
    "quiet_change_harm": 0.6,
    "quiet_change_doubt": 2.0,
    # What is not measured.
    "waits_on_unmeasured": -1.0,
    "lead": -1.0,
    "lead_harm": 1.0,
    "calls_unknown": -0.5,
    "unmeasured": -1.0,
    "unmeasured_share": 1.0,
    "no_topology": 0.0,
    # That nothing is wrong.
    "nothing": 0.0,
    "symptom": -1.0,
    "precedented": 1.0,
    "over": 1.0,
}
