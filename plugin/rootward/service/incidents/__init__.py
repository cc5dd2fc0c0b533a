"""An incident's life cycle.

`ingest` stores a webhook's alerts, as `episodes`, and enqueues a diagnosis. `diagnosing` has the
worker make it, `merging` joins the incidents that `outages` finds to be one, and the publisher is
asked to send the result. `periodic` follows the incident from there, until it is deleted.
"""
