"""Private: webhook in, alerts out."""
