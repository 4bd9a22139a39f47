"""How a process of ours collects its garbage. A program that imports eqbook keeps its own way."""

import gc


def collect_seldom() -> None:
    """A record is a great many objects that nearly all live to its end.

    Searching them for cycles every few hundred is time lost. Never searching would keep every
    record of an archive in memory.
    """
    gc.set_threshold(1_000_000, 2, 2)
