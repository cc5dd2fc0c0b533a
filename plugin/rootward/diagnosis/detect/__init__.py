"""Which series left their baseline, and when."""
