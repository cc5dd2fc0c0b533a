"""Private: a small shop to break."""
