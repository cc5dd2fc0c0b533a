"""Sends each state of an incident to a URL, as JSON."""
