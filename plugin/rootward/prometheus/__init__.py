"""Private: alerts in, snapshot out."""
