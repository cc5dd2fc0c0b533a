"""The models that are learned from history, and added to snapshots before a diagnosis.

This file imports none of its subpackages, so that using one does not load what the others need.
"""
