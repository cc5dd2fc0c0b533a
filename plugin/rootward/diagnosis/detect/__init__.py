"""Private: which series left their baseline, and when."""
