"""Running work on a second core. This helps only where a library releases Python's lock."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

_Outcome = TypeVar("_Outcome")


def in_background(work: Callable[[], _Outcome]) -> "Future[_Outcome]":
    """Start `work` in a thread, and return its future.

    The thread is a daemon, so unlike an executor's it does not delay the exit after Ctrl-C.
    """
    future: Future[_Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
