"""The record of the LPs that a method solves. It is kept only while someone asks for it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.numbers.trapezoids import Floats


class Label(NamedTuple):
    """What an LP's objective is called, and what part the LP plays in its method."""

    name: str = ""
    role: str = ""
    """The working chooses its words by this. An LP with no role is not recorded."""
    factor: float = 1.0
    shift: float = 0.0
    """The reader sees shift + factor·(the form that is maximised), so a factor of -1 minimises."""
    facts: Mapping[str, float] = {}
    """These are the numbers that the words may need, such as the level that was fixed."""


UNLABELLED = Label()


class RecordedLP(NamedTuple):
    label: Label
    region: Polyhedron
    form: Floats
    """This is what is maximised. Its last entry is its constant."""
    value: float | None


_record: ContextVar[list[RecordedLP] | None] = ContextVar("record", default=None)


@contextmanager
def recording() -> Iterator[list[RecordedLP]]:
    """Yield a list that gathers the labelled LPs in the order in which they are solved."""
    token = _record.set(solved := list[RecordedLP]())
    try:
        yield solved
    finally:
        _record.reset(token)


def is_recording() -> bool:
    return _record.get() is not None


def record(label: Label, region: Polyhedron, form: Floats, value: float | None) -> None:
    """Add an LP and its optimum, if it has one, to the record that is being kept."""
    if label.role and (solved := _record.get()) is not None:
        solved.append(RecordedLP(label, region, form, value))
