"""ROCKA."""
