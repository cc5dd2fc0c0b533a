"""The sources of evidence. Each has its settings, its collection and its `doctor` check."""
