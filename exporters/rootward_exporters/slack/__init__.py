"""Posts an incident's message to Slack, and keeps it up to date."""
