"""Starts and stops the third-party servers, each on a loopback port of its own."""
