"""A hash of content. Kept in a receipt, it lets an exporter skip a write that changes nothing."""

import hashlib
import json


def digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]
