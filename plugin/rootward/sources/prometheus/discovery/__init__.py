"""Finds which metrics a server has, and the services, calls and nodes in them."""
