"""Finds the series that an alerting rule tests. Nothing here touches the network."""
