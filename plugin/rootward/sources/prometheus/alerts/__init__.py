"""Matches a firing alert to its rule, and to the service or node that it is about."""
