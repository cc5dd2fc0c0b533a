"""Learns the call graph from the series alone, where labels give none.

`fit` is the step between a snapshot and its diagnosis. `learn` trains on a longer history, ahead
of any alert, and `fit` takes what it stored.
"""
