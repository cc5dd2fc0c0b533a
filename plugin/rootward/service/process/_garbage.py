"""Makes Python's search for reference cycles cheaper in a long-running process."""

import gc

# A large fleet's snapshot has hundreds of thousands of objects, and nearly all are in no cycle.
_ALLOCATIONS_BETWEEN_SEARCHES = 10_000


def settle_garbage_collector() -> None:
    """Call it once all is loaded. What exists by then is never searched again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_BETWEEN_SEARCHES)
