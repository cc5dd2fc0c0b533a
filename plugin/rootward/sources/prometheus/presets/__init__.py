"""Data files that say which metrics describe components and their edges."""
