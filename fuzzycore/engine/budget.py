"""The time that a solve may take, its progress, and calling it off from another thread."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class Unfinished(Exception):
    """A solve stopped before it had anything to report."""


class Failure(Unfinished):
    """It stopped through numerical trouble, with time to spare."""


@dataclass
class Progress:
    """Shared between the thread that solves and the one that watches."""

    fraction: float = 0.0
    text: str = "Solving"
    cancelled: bool = False


@dataclass(frozen=True)
class Budget:
    deadline: float = math.inf
    progress: Progress = field(default_factory=Progress)

    @property
    def seconds_left(self) -> float:
        return 0.0 if self.progress.cancelled else max(0.0, self.deadline - time.monotonic())

    @property
    def spent(self) -> bool:
        return self.seconds_left == 0

    def check(self) -> None:
        if self.spent:
            raise Unfinished("The time limit was reached")

    def report(self, fraction: float, text: str) -> None:
        self.progress.fraction, self.progress.text = min(1.0, max(0.0, fraction)), text


_active: ContextVar[Budget | None] = ContextVar("budget", default=None)


def budget() -> Budget:
    return _active.get() or Budget()


@contextmanager
def time_limit(seconds: float, progress: Progress | None = None) -> Iterator[None]:
    """Limits everything solved inside. An inner limit never outlasts an outer one."""
    outer = budget()
    deadline = min(outer.deadline, time.monotonic() + seconds)
    token = _active.set(Budget(deadline, progress or outer.progress))
    try:
        yield
    finally:
        _active.reset(token)
