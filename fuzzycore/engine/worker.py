"""A worker process's side of the pool: it runs a job, sends its progress, and hears a stop."""

import os
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

from fuzzycore.engine.budget import Progress, time_limit

TICK_SECONDS = 0.2
NICENESS = 15
"""The server comes first, so that long solves do not slow the other visitors' pages."""
_running: dict[int, Progress] = {}


def listen(pipe: Connection) -> None:
    def relay() -> None:
        with suppress(EOFError, OSError):
            while True:
                stopped = pipe.recv() if pipe.poll(TICK_SECONDS) else None
                for job, progress in list(_running.items()):
                    progress.cancelled |= job == stopped
                    pipe.send((job, progress.fraction, progress.line))
        os._exit(0)  # the server has gone

    if hasattr(os, "nice"):
        os.nice(NICENESS)
    threading.Thread(target=relay, daemon=True).start()


def run(job: int, work: Callable[[], Any], seconds: float) -> tuple[Any, bool]:
    """Return the job's value, and whether time cut it short."""
    progress = _running[job] = Progress()
    try:
        with time_limit(seconds, progress):
            value = work()
        return value, progress.ran_out
    finally:
        del _running[job]
