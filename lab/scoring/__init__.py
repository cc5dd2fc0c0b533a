"""Replays recordings through Rootward, and compares its answers with the truth."""
