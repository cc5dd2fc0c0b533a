"""Keeps the answer in a note on the PagerDuty incident that paged."""
