"""One HTTP server for each instrumentation library. All serve the same two routes."""
