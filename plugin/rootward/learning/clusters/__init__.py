"""Clusters KPIs by shape, and stores the clusters' tags with the KPIs' seasonality."""
