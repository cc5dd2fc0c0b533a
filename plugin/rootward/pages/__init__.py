"""Incidents as HTML pages that need no other file, and can be read without a script."""
