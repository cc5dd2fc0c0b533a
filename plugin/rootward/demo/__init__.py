"""The demo, and the local servers that it shares with tests and benchmarks."""
