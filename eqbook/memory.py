"""Garbage collection in eqbook's own processes. Importing eqbook does not change it."""

import gc


def collect_seldom() -> None:
    """Make Python look for reference cycles much less often than it does by default.

    A record is made of very many objects, and nearly all live until it is written, so frequent
    searches waste time. With no search at all, every record of an archive would stay in memory.
    """
    gc.set_threshold(1_000_000, 2, 2)
