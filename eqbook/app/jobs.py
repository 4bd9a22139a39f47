"""Tasks that run between requests: their progress, their outcome, and cancelling them."""

import secrets
import threading
import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from eqbook.app.worker import Task, Worker
from eqbook.problems import EqbookError

_AT_ONCE = 3


@dataclass(eq=False)
class Job:
    """One task that the user started.

    `page` is the template that shows its outcome, and `section` is the part of the page that it
    came from. A job that has ended has an `outcome`, has `problems`, or was cancelled.
    """

    title: str
    page: str
    section: str
    parent: "Job | None" = None
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    number: int = 0
    step: str = "Waiting to start"
    outcome: Any = None
    problems: list[str] = field(default_factory=list)
    is_cancelled: bool = False
    ended: threading.Event = field(default_factory=threading.Event)
    started: float = field(default_factory=time.monotonic)
    clock: str = field(default_factory=lambda: time.strftime("%H:%M"))

    @property
    def seconds(self) -> int:
        """Return how long the job has been running."""
        return int(time.monotonic() - self.started)

    @property
    def summary(self) -> str:
        """A few words on how it ended, which tell it from other jobs on the same files."""
        if not self.ended.is_set():
            return "still working"
        return "refused" if self.problems else str(self.outcome.summary).rstrip(".")

    def report(self, step: str) -> None:
        """Note the step that the job has reached, for the progress page."""
        self.step = step


class Jobs:
    """Runs jobs in worker processes. One idle worker is kept, so the next job starts quickly."""

    def __init__(self, home: Path) -> None:
        self.home = home
        self.by_name: dict[str, Job] = {}
        self._by_subject: dict[Hashable, Job] = {}
        self._busy: dict[Job, Worker] = {}
        self._idle = [Worker(home)]
        self._lock, self._room = threading.RLock(), threading.Semaphore(_AT_ONCE)

    def start(self, job: Job, task: Task, subject: Hashable = None) -> Job:
        """Start a job. If a job on the same `subject` is running or done, return that instead."""
        with self._lock:
            known = self._by_subject.get(subject) if subject else None
            if known and not (known.is_cancelled or known.problems):
                return known
            job.number = 1 + sum(not earlier.parent for earlier in self.by_name.values())
            self.by_name[job.name] = self._by_subject[subject] = job
        threading.Thread(target=self._run, args=(job, task), daemon=True).start()
        return job

    def started_in(self, section: str | None = None) -> list[Job]:
        """Return the jobs that the user started with files, the latest first."""
        with self._lock:
            started = [job for job in self.by_name.values() if not (job.parent or job.is_cancelled)]
        return [job for job in reversed(started) if section in (None, job.section)]

    def cancel(self, job: Job) -> None:
        with self._lock:
            if job.ended.is_set():
                return
            job.is_cancelled = True
            if worker := self._busy.pop(job, None):
                worker.kill()
            job.ended.set()

    def close(self) -> None:
        """Cancel every job, and stop the worker processes."""
        with self._lock:
            for job in self.by_name.values():
                self.cancel(job)
            while self._idle:
                self._idle.pop().kill()

    def _run(self, job: Job, task: Task) -> None:
        """Run a task in a worker process, and store its outcome or its problems in the job."""
        with self._room:
            try:
                if worker := self._take_worker(job):
                    job.outcome = worker.do(task, job.report)
            except EqbookError as error:
                job.problems = error.problems
            except OSError as error:
                job.problems = [f"The work could not be started: {error}. Close other programs."]
            finally:
                self._release(job)

    def _take_worker(self, job: Job) -> Worker | None:
        """Give the job the idle worker or a new one. Returns None if the job was cancelled."""
        with self._lock:
            if job.is_cancelled:
                return None
            worker = self._idle.pop() if self._idle else None
            self._busy[job] = worker if worker and worker.is_alive else Worker(self.home)
            job.report("Starting")
            return self._busy[job]

    def _release(self, job: Job) -> None:
        """Mark the job as ended, and keep its worker as the idle one."""
        with self._lock:
            if worker := self._busy.pop(job, None):
                if self._idle:
                    self._idle.pop().kill()
                self._idle.append(worker)
            job.ended.set()
