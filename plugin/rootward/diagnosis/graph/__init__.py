"""The summary causal graph: which anomalies can account for which."""
