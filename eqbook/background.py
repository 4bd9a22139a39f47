"""Running work on other cores."""

import gc
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

_Outcome = TypeVar("_Outcome")
_WORTH_A_PROCESS, _MOST_PROCESSES = 6, 32


def in_background(work: Callable[[], _Outcome]) -> "Future[_Outcome]":
    """Start `work` in a thread, and return its future.

    This helps only where a library releases Python's lock. The thread is a daemon, so unlike an
    executor's it does not delay the exit after Ctrl-C.
    """
    future: Future[_Outcome] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def on_all_cores(
    work: Callable[..., _Outcome], subjects: Sequence[Any], *more: Iterable[Any], in_parallel: bool
) -> Iterator[_Outcome]:
    """Do as `map` does. Many subjects are shared among processes, if `in_parallel`.

    Only the command line may ask for that, since Windows runs the main program again in each one.
    """
    tidily = partial(_tidily, work)
    workers = min(os.cpu_count() or 1, len(subjects) // _WORTH_A_PROCESS, _MOST_PROCESSES)
    if workers < 2 or not in_parallel:
        yield from map(tidily, subjects, *more)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        workers, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        yield from pool.map(tidily, subjects, *more)
    finally:
        pool.shutdown(cancel_futures=True)


def _tidily(work: Callable[..., _Outcome], *arguments: Any) -> _Outcome:
    """Do one piece of work, and free what it leaves behind, so that memory does not pile up."""
    outcome = work(*arguments)
    gc.collect(0)
    return outcome
