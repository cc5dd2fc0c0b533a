"""EasyRCA."""
