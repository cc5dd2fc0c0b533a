"""Parses PromQL into a syntax tree that can be inspected, rewritten and printed."""
