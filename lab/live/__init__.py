"""Runs faults against a real Rootward service, and judges the messages that each one gets."""
