"""An incident's life cycle: ingest, grouping, diagnosis, merging, expiry and deletion."""
