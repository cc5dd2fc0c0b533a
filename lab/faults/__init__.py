"""Faults. Each is a context manager that breaks one part of a stack, and repairs it on exit."""
