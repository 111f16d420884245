"""Choosing a distinct name for each variable and row of a Solver model."""

from functools import cache

from fuzzycore.formats.tables.addresses import Area
from fuzzycore.formats.tables.book import Book
from fuzzycore.formats.tables.solver.labels import Choices, Labels, distinct_names, joined
from fuzzycore.formats.tables.solver.sides import Block

IN_WORDS = {"<=": "at most", ">=": "at least", "=": "exactly"}


class Naming:
    def __init__(self, book: Book, sheet: str, areas: list[Area]) -> None:
        self.book, self.sheet, self.areas = book, sheet, areas
        self.variables = dict.fromkeys((cell for area in areas for cell in area.cells()), "")
        self.labels = cache(self._labels)
        self._too_short = self._name_variables()

    def rows(self, blocks: list[tuple[Block, list[int]]], objective: str) -> list[list[str]]:
        """Return the names of each block's rows, which are given by their positions in it."""
        choices = [[[way[k] for k in ks] for way in self._row_choices(b)] for b, ks in blocks]
        cells = [[block.left.cells[k] for k in ks] for block, ks in blocks]
        addresses = [[c.seen_from(self.sheet) if c else "row" for c in found] for found in cells]
        return distinct_names([[], *choices], [[objective], *addresses], self._too_short)[1:]

    def _labels(self, sheet: str) -> Labels:
        return Labels(self.book.page(sheet), {c.corner for c in self.variables if c.sheet == sheet})

    def _name_variables(self) -> set[str]:
        """Returns the labels that were not enough to name them, such as the months."""
        choices, owned, seen = [], [], set[Area]()
        for area in self.areas:
            ways = self.labels(area.sheet).choices(area)
            cells = list(area.cells())
            new = [k for k, cell in enumerate(cells) if cell not in seen]
            seen.update(cells)
            choices.append([[way[k] for k in new] for way in ways])
            owned.append([cells[k] for k in new])
        addresses = [[cell.seen_from(self.sheet) for cell in cells] for cells in owned]
        # Beside "Make, May" and "Buy, May", a plain "May" would say too little.
        parts = {
            p for ways in choices for name in ways[0] if ", " in name for p in name.split(", ")
        }
        for cells, names in zip(owned, distinct_names(choices, addresses, parts), strict=True):
            self.variables.update(zip(cells, names, strict=True))
        return {label for ways in choices for label in ways[0]} - set(self.variables.values())

    def _row_choices(self, block: Block) -> Choices:
        left, right = block.left.area, block.right.area
        if left is None:
            return []
        ways = self.labels(left.sheet).choices(left, prefers_beside=True)
        endings = [self.labels(right.sheet).caption(right)] if right else []
        longer = (
            [label and joined(label, ending) for label in way]
            for ending in (*endings, IN_WORDS[block.sense])
            for way in ways
        )
        return [*ways, *longer]
