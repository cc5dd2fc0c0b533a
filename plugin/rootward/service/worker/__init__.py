"""The worker process in which diagnoses run, and its supervisor in the service."""
