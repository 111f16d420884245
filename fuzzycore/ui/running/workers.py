"""A bounded pool of processes for long work, which can be watched and stopped one job at a time."""

import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import contextmanager, suppress
from functools import cache
from multiprocessing.connection import Connection
from typing import Any

import loky
import psutil

from fuzzycore.engine.budget import Progress, Unfinished
from fuzzycore.engine.worker import TICK_SECONDS, listen, run
from fuzzycore.model.errors import InputError

MEGABYTES = 1_000
GRACE_SECONDS = 1.0
"""For a job to stop by itself, which keeps its process. Starting another takes about as long."""
OVERTIME = 2.0, 20.0
"""A job that takes this many times its limit, and these seconds more, will not stop by itself."""
KEPT_SHARE = 0.5
"""A worker that keeps more of its allowed memory after a job leaves too little for the next."""
_ENVIRONMENT = {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    # Otherwise loky swaps a process that has grown for one that we neither watch nor hear.
    "LOKY_MAX_MEMORY_LEAK_SIZE": str(sys.maxsize),
}


class WorkerLost(InputError):
    """Shown like bad input: once, to the one visitor, beside the last good result."""


class Worker:
    """One process. It has an executor of its own, so its death breaks no other job."""

    def __init__(self) -> None:
        self._pipe, theirs = loky.backend.get_context("loky").Pipe()
        self._executor = loky.ProcessPoolExecutor(
            1, initializer=listen, initargs=(theirs,), env=_ENVIRONMENT
        )
        self.process = psutil.Process(self._executor.submit(os.getpid).result())
        self._jobs = 0
        theirs.close()

    def run(
        self, work: Callable[[], Any], seconds: float, progress: Progress, megabytes: int
    ) -> Any:
        self._jobs += 1
        future = self._executor.submit(run, self._jobs, work, seconds)
        deadline = time.monotonic() + OVERTIME[0] * seconds + OVERTIME[1]
        with suppress(psutil.Error, OSError, EOFError):  # it has died, as the future will say
            while not wait([future], TICK_SECONDS).done:
                _take_news(self._pipe, self._jobs, progress)
                if self.process.memory_info().rss > megabytes * 1e6:
                    self.kill()
                    raise WorkerLost(
                        f"this work needs more than the {megabytes:,} MB of memory that the server "
                        "allows. Try a smaller problem, or run fuzzycore on your own computer"
                    )
                if progress.cancelled or time.monotonic() > deadline:
                    self._pipe.send(self._jobs)
                    if not wait([future], GRACE_SECONDS).done:
                        self.kill()
                        raise Unfinished("The time limit was reached")
        try:
            value, progress.ran_out = future.result()
        except loky.BrokenProcessPool:
            self.kill()
            raise WorkerLost(
                "the process that worked on this stopped without an answer. Your problem is "
                "kept: change it, or reload the page to try again"
            ) from None
        return value

    def is_usable(self, megabytes: int) -> bool:
        with suppress(psutil.Error):
            is_alive = not self._pipe.closed and self.process.status() != psutil.STATUS_ZOMBIE
            return is_alive and self.process.memory_info().rss <= KEPT_SHARE * megabytes * 1e6
        return False

    def kill(self) -> None:
        self._pipe.close()
        self._executor.shutdown(wait=True, kill_workers=True)


class Pool:
    def __init__(self, size: int, megabytes: int) -> None:
        self.megabytes, self._free = megabytes, size
        self._idle: list[Worker] = []
        self._waiting: deque[object] = deque()
        self._changed = threading.Condition()

    def run(self, work: Callable[[], Any], seconds: float, progress: Progress) -> Any:
        """Run the work in a worker. The time limit starts when a worker does."""
        with self._place(progress):
            worker = self._worker()
            try:
                return worker.run(work, seconds, progress, self.megabytes)
            finally:
                self._idle.append(worker)

    def close(self) -> None:
        while self._idle:
            self._idle.pop().kill()

    def _worker(self) -> Worker:
        with suppress(IndexError):
            while not (worker := self._idle.pop()).is_usable(self.megabytes):
                worker.kill()
            return worker
        return Worker()

    @contextmanager
    def _place(self, progress: Progress) -> Iterator[None]:
        ticket, text = object(), progress.text
        with self._changed:
            self._waiting.append(ticket)
            while (
                (ahead := self._waiting.index(ticket)) or not self._free
            ) and not progress.cancelled:
                progress.text = (
                    f"Waiting for a free worker, as number {ahead + 1} in line. The wait does not "
                    "count against the time limit"
                )
                self._changed.wait(TICK_SECONDS)
            self._waiting.remove(ticket)
            self._changed.notify_all()
            if progress.cancelled:
                raise Unfinished("The work was called off")
            self._free, progress.text = self._free - 1, text
        try:
            yield
        finally:
            with self._changed:
                self._free += 1
                self._changed.notify_all()


@cache
def shared_pool() -> Pool:
    size = _setting("FUZZYCORE_WORKERS", min(4, max(2, loky.cpu_count() - 1)))
    return Pool(size, _setting("FUZZYCORE_WORKER_MB", MEGABYTES))


def _setting(name: str, usual: int) -> int:
    text = os.environ.get(name, str(usual))
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"the server's {name} must be a whole number of at least 1")
    return int(text)


def _take_news(pipe: Connection, job: int, progress: Progress) -> None:
    while pipe.poll():
        sender, fraction, line = pipe.recv()
        if sender == job and line != Progress.text:
            progress.fraction, progress.text = fraction, line
