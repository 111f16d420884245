"""A translation is model text made from another notation, with the lines that it came from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fuzzycore.formats.text.grammar import TILDE
from fuzzycore.formats.text.notation import in_quotes


@dataclass
class Translation:
    lines: list[str] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)
    """These are the numbers of the typed lines. It is empty if `lines` are as they were typed."""
    notes: list[str] = field(default_factory=list)
    is_informal: bool = True
    """This is true if the lines may still hold labels and signs as people write them."""
    tilde: str = TILDE
    """This follows the first letter of a name that has a tilde."""

    def add(self, origin: int, line: str) -> None:
        self.lines.append(line)
        self.origins.append(origin)


class Spellings:
    """Quotes each name as it was first written, for the notations that ignore case."""

    def __init__(self) -> None:
        self.first: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        return in_quotes(self.first.setdefault(name.lower(), name))


def blanked(pattern: str, text: str) -> str:
    """Replace each match of the pattern by a space, but keep its line breaks."""
    return re.sub(pattern, lambda found: " " + "\n" * found[0].count("\n"), text)


def statements_in(text: str) -> Iterator[tuple[int, str]]:
    """Split at semicolons, and yield each statement's first line number and its text."""
    line = 1
    for statement in text.split(";"):
        if words := statement.split():
            yield line + statement.count("\n", 0, statement.index(words[0])), " ".join(words)
        line += statement.count("\n")
