"""Leave the empty lines out of long ranges, so that a whole column costs only its filled cells.

All the long ranges of one formula keep the same lines, so their entries still pair up. One empty
line is kept too, and stands for all those that were left out.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, product

from fuzzycore.formats.tables.addresses import Area, Position

LONG = 1_000
"""A range with no more rows or columns than this is cheap enough to read in full."""


@dataclass(frozen=True, eq=False)
class Trimming:
    lengths: frozenset[int] = frozenset()
    """Ranges of these heights and widths are trimmed."""
    kept: tuple[int, ...] = ()
    """These lines remain, counted from a range's first. No untrimmed range has as many."""
    empty: int = 0
    """This line stands for all the empty ones. No line before it is left out."""

    @classmethod
    def of(cls, lengths: Collection[int], filled: set[int]) -> "Trimming":
        """Trim the lengths of which most lines are not among the `filled` ones."""
        longest_untrimmed = 0
        for length in sorted(lengths):
            if length <= max(LONG, 2 * (longest_untrimmed + len(filled))):
                longest_untrimmed = length
        trimmed = frozenset(length for length in lengths if length > longest_untrimmed)
        empty = next(line for line in count(longest_untrimmed) if line not in filled)
        kept = sorted(filled.union(range(empty + 1)))
        return cls(trimmed, tuple(kept), empty) if trimmed else UNTRIMMED

    def lines(self, span: range) -> Sequence[int]:
        """Return the rows or columns that remain of a range's own. Those past its end are -1."""
        if len(span) not in self.lengths:
            return span
        return [span[line] if line < len(span) else -1 for line in self.kept]

    def positions(self, area: Area) -> Iterator[Position]:
        return product(self.lines(area.rows), self.lines(area.columns))

    def shape(self, area: Area) -> tuple[int, ...]:
        return tuple(len(self.kept) if length in self.lengths else length for length in area.shape)

    def is_trimmed(self, length: int) -> bool:
        return length == len(self.kept)

    def line_at(self, index: int, length: int) -> int:
        """Return the range's line for an index into a grid of this length."""
        return self.kept[index] if self.is_trimmed(length) else index

    def index_of(self, line: int, length: int) -> int:
        """Return the index into a grid of this length for a line of its range."""
        if not self.is_trimmed(length) or line <= self.empty:
            return line
        index = bisect_left(self.kept, line)
        return index if self.kept[index : index + 1] == (line,) else self.empty


UNTRIMMED = Trimming()
