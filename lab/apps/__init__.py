"""Small apps that do the same work behind different web and instrumentation libraries."""
