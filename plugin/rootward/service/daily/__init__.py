"""The daily jobs that learn from history, and the loading of the models they store."""
