"""The HTTP server, with its access checks, JSON API and pages."""
