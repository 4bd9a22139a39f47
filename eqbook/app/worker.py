"""A process that runs one task at a time. It can be killed, and cannot block the page."""

import gc
import logging
import multiprocessing
import signal
import tempfile
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import Any

from eqbook.memory import collect_seldom
from eqbook.problems import NO_MEMORY, EqbookError, progress

Task = Callable[[], Any]
_STEP, _OUTCOME, _PROBLEMS = range(3)
_IDLE = 0.25
"""In seconds."""
_DIED = "The work stopped without an answer, perhaps for lack of memory. Try it in smaller parts."


class Worker:
    def __init__(self, home: Path) -> None:
        context = multiprocessing.get_context("spawn")  # A fork would copy the server's threads.
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_run_tasks, args=(far_end, home), daemon=True)
        self._process.start()
        far_end.close()
        self._has_hung_up = False

    @property
    def is_alive(self) -> bool:
        """Whether the worker can take a task. Its pipe closes a moment before its process ends."""
        return not self._has_hung_up and self._process.is_alive()

    def do(self, task: Task, report: Callable[[str], None]) -> Any:
        """Run a task and return its result. Progress goes to `report`, and a refusal is raised."""
        try:
            self._pipe.send(task)
            while (message := self._pipe.recv())[0] == _STEP:
                report(message[1])
        except (EOFError, OSError):
            self._has_hung_up = True
            raise EqbookError(_DIED) from None
        if message[0] == _PROBLEMS:
            raise EqbookError(*message[1])
        return message[1]

    def kill(self) -> None:
        self._process.kill()
        self._process.join()


class _Forwarder(logging.Handler):
    """Sends progress messages through the pipe to the server."""

    def __init__(self, pipe: Any) -> None:
        super().__init__()
        self._pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self._pipe.send((_STEP, record.getMessage()))


def _run_tasks(pipe: Any, home: Path) -> None:
    """Run tasks from the pipe until it closes. This is the worker process's main function."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends this.
    tempfile.tempdir = str(home)
    collect_seldom()
    _warm_up(pipe, home)
    gc.freeze()  # What is loaded by now stays, so the search after each task can skip it.
    progress.addHandler(_Forwarder(pipe))
    progress.setLevel(logging.INFO)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(pipe.recv()))
            if not pipe.poll(_IDLE):  # An answer's charts are asked for at once.
                gc.collect()


def _warm_up(pipe: Any, home: Path) -> None:
    """Load what a quick calculation needs, while the user is still typing or choosing a file."""
    if pipe.poll():
        return
    from eqbook.app.work import quick

    for sample in takewhile(lambda _: not pipe.poll(), quick.SAMPLES):
        _attempt(partial(quick.warm_up, sample, home))


def _attempt(task: Task) -> tuple[int, Any]:
    """Run one task, and return the message that tells the server how it ended."""
    try:
        return _OUTCOME, task()
    except EqbookError as error:
        return _PROBLEMS, error.problems
    except MemoryError:
        return _PROBLEMS, [NO_MEMORY]
    except Exception:  # There may be no console to show it.
        return _PROBLEMS, [
            f"This is a fault in eqbook. Please report it.\n{traceback.format_exc()}"
        ]
