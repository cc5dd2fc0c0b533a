"""The published methods, on plain arrays and graphs."""
