"""Case folders and tables."""
