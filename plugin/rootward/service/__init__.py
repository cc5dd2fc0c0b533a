"""Private: the long-running service."""
