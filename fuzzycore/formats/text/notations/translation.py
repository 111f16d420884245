"""Model text that was made from another notation, and the lines that it came from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from fuzzycore.formats.text.grammar import TILDE
from fuzzycore.formats.text.notation import in_quotes


@dataclass
class Translation:
    lines: list[str] = field(default_factory=list)
    origins: list[int] = field(default_factory=list)
    """For each line, its number in what was typed. Empty if these are the typed lines."""
    notes: list[str] = field(default_factory=list)
    is_informal: bool = True
    """Whether it may still hold labels, signs and the like as people write them."""
    tilde: str = TILDE
    """What follows the first letter of a name that has a tilde."""

    def add(self, origin: int, line: str) -> None:
        self.lines.append(line)
        self.origins.append(origin)


class Spellings:
    """For notations that ignore case: each name as it was first written, in quotes."""

    def __init__(self) -> None:
        self.first: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        return in_quotes(self.first.setdefault(name.lower(), name))


def blanked(pattern: str, text: str) -> str:
    """Without its comments, but with their line breaks."""
    return re.sub(pattern, lambda found: " " + "\n" * found[0].count("\n"), text)


def ended_by_semicolons(text: str) -> Iterator[tuple[int, str]]:
    """Each statement on one line, with the number of the line where it starts."""
    line = 1
    for statement in text.split(";"):
        if words := statement.split():
            yield line + statement.count("\n", 0, statement.index(words[0])), " ".join(words)
        line += statement.count("\n")
