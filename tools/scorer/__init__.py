"""Fits the scorer's weights to real recordings. Run it with `python -m tools.scorer`."""
