"""The time that a solve may take, its progress, and calling it off from another thread."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace

from fuzzycore.model.wording import figure, listing
from fuzzycore.numbers.trapezoids import Floats

SHOWN_AMOUNTS = 3
Naming = Callable[[Floats], dict[str, float]]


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
    ran_out: bool = False
    """Whether any part met its time limit, so that another try might get further."""
    best: Callable[[], str] | None = None
    """The best plan so far and its gap, put into words only if someone looks."""

    @property
    def line(self) -> str:
        best = self.best
        return f"{self.text}. {best()}" if best else self.text


@dataclass(frozen=True)
class Budget:
    deadline: float = math.inf
    progress: Progress = field(default_factory=Progress)
    names: Naming | None = None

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

    def report_best(self, x: Floats, value: float, bound: float) -> None:
        """Report a plan that keeps the hard rows, in the columns that `naming_plans` names."""
        names = self.names

        def words() -> str:
            gap = (bound - value) / abs(value) if value else math.inf
            reach = (
                f"within {figure(100 * gap, 2)}% of the bound" if gap < 10 else "with no bound near"
            )
            if names is None:
                return f"This stage's best so far is {reach}"
            largest = sorted(names(x).items(), key=lambda item: -abs(item[1]))
            amounts = (f"{name} = {figure(amount)}" for name, amount in largest)
            return f"Best so far, {reach}: {listing(amounts, SHOWN_AMOUNTS)}"

        self.progress.best = words


_active: ContextVar[Budget | None] = ContextVar("budget", default=None)


def budget() -> Budget:
    return _active.get() or Budget()


@contextmanager
def time_limit(seconds: float, progress: Progress | None = None) -> Iterator[None]:
    """Limit everything that is solved inside. An inner limit never outlasts an outer one."""
    outer = budget()
    deadline = min(outer.deadline, time.monotonic() + seconds)
    token = _active.set(Budget(deadline, progress or outer.progress, outer.names))
    try:
        yield
    finally:
        budget().progress.ran_out |= budget().spent
        _active.reset(token)


@contextmanager
def overtime(seconds: float) -> Iterator[None]:
    """Allow this much time even after an outer limit has passed. Cancelling still ends it."""
    token = _active.set(Budget(time.monotonic() + seconds, budget().progress))
    try:
        yield
    finally:
        _active.reset(token)


@contextmanager
def naming_plans(names: Naming | None) -> Iterator[None]:
    """Let the progress show the best plan so far by its variables' names."""
    token = _active.set(replace(budget(), names=names))
    try:
        yield
    finally:
        _active.reset(token)
        budget().progress.best = None
