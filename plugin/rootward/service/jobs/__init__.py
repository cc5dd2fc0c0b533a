"""Durable job queues, periodic scheduling, and takeover of the jobs of dead replicas."""
