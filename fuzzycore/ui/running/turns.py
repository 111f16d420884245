"""Sharing one Python process fairly among many visitors.

Runs that overlap fight for the interpreter and all finish late. In a queue, each finishes as early
as it can. A turn lapses after a moment, so a slow run holds nobody up.
"""

import gc
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache

TURN_SECONDS = 0.25
SWITCH_SECONDS = 0.0005
"""A short run needs the interpreter back a hundred times, and waits this long each time while
another visitor's long run holds it. Python's own 5 ms would add half a second."""


class Queue:
    def __init__(self, turn_seconds: float) -> None:
        self._turn_seconds = turn_seconds
        self._waiting: deque[int] = deque()
        self._changed = threading.Condition()
        self._lapses_at = 0.0

    @contextmanager
    def turn(self) -> Iterator[None]:
        self._enter()
        try:
            yield
        finally:
            self._leave()

    @contextmanager
    def aside(self) -> Iterator[None]:
        """While a run only waits, others go first. It then queues again."""
        had_turn = self._leave()
        yield
        if had_turn:
            self._enter()

    def _enter(self) -> None:
        ticket = threading.get_ident()
        with self._changed:
            self._waiting.append(ticket)
            if len(self._waiting) == 1:
                self._lapses_at = time.monotonic() + self._turn_seconds
            while ticket in self._waiting and self._waiting[0] != ticket:
                if (
                    not self._changed.wait(self._lapses_at - time.monotonic())
                    and time.monotonic() >= self._lapses_at
                ):
                    self._advance()

    def _leave(self) -> bool:
        with self._changed:
            if has_turn := bool(self._waiting) and self._waiting[0] == threading.get_ident():
                self._advance()
            return has_turn

    def _advance(self) -> None:
        self._waiting.popleft()
        self._lapses_at = time.monotonic() + self._turn_seconds
        self._changed.notify_all()


@cache
def _shared_queue() -> Queue:
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.freeze()  # the imported libraries, which every full collection would otherwise walk
    return Queue(TURN_SECONDS)


def turn() -> AbstractContextManager[None]:
    return _shared_queue().turn()


def aside() -> AbstractContextManager[None]:
    return _shared_queue().aside()
