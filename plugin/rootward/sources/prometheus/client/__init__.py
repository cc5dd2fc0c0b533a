"""The HTTP client, with a concurrency limit, deadlines, a cache and readable errors."""
