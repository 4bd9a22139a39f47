"""Work for the second core. It gains only where a library works without Python's lock."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

_Outcome = TypeVar("_Outcome")


def in_background(work: Callable[[], _Outcome]) -> "Future[_Outcome]":
    """Unlike an executor's, its thread does not hold up the exit after Ctrl-C."""
    future: Future[_Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
