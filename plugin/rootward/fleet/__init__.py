"""Private: what is learned from days of the fleet's history."""
