"""Search more widely for names of cells whose nearest labels do not tell them apart."""

import re
from collections.abc import Callable, Collection, Iterator
from functools import cache, cached_property
from itertools import product

from fuzzycore.formats.tables.addresses import Area, Position
from fuzzycore.formats.tables.sheet import is_unit
from fuzzycore.formats.tables.solver.labels import (
    LINES_SEARCHED,
    Choices,
    Labels,
    Margin,
    are_distinct,
    best_line,
    lengthened,
)
from fuzzycore.model.wording import decimal

FARTHEST_BEHIND = 4
"""A label that follows its cell stands at most this far on, past a sign and a limit."""
_GENERIC = re.compile(
    r"[lr]\.?h\.?s\.?( values?)?|(left|right)([- ]hand)?( side)?|(decision )?variables?( cells)?"
    r"|changing cells|constraints?|decisions?|values?|formulas?|solution",
    re.I,
)
"""These headings name a part of any model, and so say nothing about this one."""
_NUMBERING = re.compile(
    r"\b(from|to|origin|destination|source|node|week|month|year|day|period|quarter|shift|hour"
    r"|no|nr|number|id|code|item|product|project|job|site|plant|size|sku)$",
    re.I,
)
"""Under these headings numbers are labels, even if formulas use them, as SUMIF does."""
_MEASURE = re.compile(r"\b(cost|price|profit|margin|revenue|value|weight|rate|capacity)", re.I)
"""Under these headings numbers are never labels, even if the model does not use them."""
_SENTENCE = re.compile(r"(\S+\s+){6}|[.!]\s+\w+\s+\w+")
"""Such text above a table is an instruction or a remark, and no title."""
_Find = Callable[[Area], list[str]]


class Captions:
    """Finds labels for `members`, which are the cells of either the variables or the constraints.

    Members that stand in a run are labelled together, even if Solver's dialog lists them one by
    one.
    """

    def __init__(
        self, labels: Labels, members: Collection[Position], is_data: Callable[[Position], bool]
    ) -> None:
        self._labels = labels
        self._beside = _Search(labels.beside, set(members), is_data, is_transposed=False)
        transposed = {at[::-1] for at in members}
        self._above = _Search(
            labels.above, transposed, lambda at: is_data(at[::-1]), is_transposed=True
        )

    def corrections(self, area: Area) -> Choices:
        """Return names from a farther line of text, if the nearest repeats itself."""
        beside, above = self._beside.corrected(area), self._above.corrected(area.transposed())
        if not (beside or above):
            return []
        beside = beside or self._labels.beside.of(area)
        above = above or self._labels.above.of(area.transposed())
        return self._labels.arranged(area, beside, above)

    def choices(self, area: Area) -> Choices:
        """Return labels from text, numbers and titles on every side, the shortest first."""
        beside, above = self._beside.labels(area), self._above.labels(area.transposed())
        if min(area.shape) > 1:  # Row 1 and column 1 are two labels, though they are alike.
            ways = [[", ".join(filter(None, pair)) for pair in product(beside, above)]]
        else:
            ways = self._labels.arranged(area, beside, above, prefers_beside=True)
        return lengthened(ways, self.titles(area), at_start=True)

    def titles(self, area: Area) -> list[str]:
        """Return the title above the area's table, and the text in the table's corner."""
        margin, title = self._labels.beside, ""
        first = min((column for column, _ in margin.nearest_run(area)), default=area.left - 1)
        span = range(first - 1, area.right + 1)
        for row in range(area.top - 1, area.top - LINES_SEARCHED, -1):
            if any(self._holds_number((row, k)) for k in span):
                continue
            texts = {margin.texts[row, k] for k in margin.columns.get(row, ()) if k in span}
            is_just_above = row == area.top - 1
            is_heading = is_just_above and area.shape[1] == 1 and (row, area.left) in margin.texts
            if len(texts) == 1 and not is_heading:
                title = texts.pop()
            if title or not (texts or is_just_above):
                break
        has_corner = not self._holds_number((area.top - 1, area.left)) and (
            min(area.shape) > 1 or (area.top, first) not in margin.texts
        )
        corner = margin.texts.get((area.top - 1, first), "") if has_corner else ""
        return [text for text in (title, corner) if specific(text) and not _SENTENCE.search(text)]

    def _holds_number(self, position: Position) -> bool:
        places = self._labels.beside.numbers, self._labels.variables, self._beside.members
        return any(position in place for place in places)


class _Search:
    """Looks to the left of an area; or, given the sheet transposed, above it."""

    def __init__(
        self,
        margin: Margin,
        members: set[Position],
        is_data: Callable[[Position], bool],
        is_transposed: bool,
    ) -> None:
        self._is_transposed = is_transposed
        self.margin, self.members, self._is_data = margin, members, is_data
        self._runs: dict[Position, list[int]] = {}
        for row, column in sorted(members):
            self._runs[row, column] = run = self._runs.get((row - 1, column), [])
            run.append(row)
        self._corrected, self._labels = cache(self._from_farther_text), cache(self._from_anywhere)

    def corrected(self, area: Area) -> list[str]:
        return self._in_its_run(area, self._corrected)

    def labels(self, area: Area) -> list[str]:
        found = self._in_its_run(area, self._labels) or self.margin.of(area)
        return list(map(specific, found))

    def _in_its_run(self, area: Area, find: _Find) -> list[str]:
        run = self._runs.get(area.corner, [area.top])
        whole = area._replace(top=run[0], bottom=max(run[-1], area.bottom))
        return find(whole)[area.top - whole.top :][: area.shape[0]]

    def _from_farther_text(self, area: Area) -> list[str]:
        nearest = self.margin.of(area)
        return [] if are_distinct(nearest) or not any(nearest) else _telling(self.margin, area)

    def _from_anywhere(self, area: Area) -> list[str]:
        nearest = self.margin.of(area)
        if all(nearest) and are_distinct(nearest) and not any(map(is_unit, nearest)):
            return nearest
        behind = (
            [self.margin.texts.get((row, area.right + step), "") for row in area.rows]
            for step in range(1, FARTHEST_BEHIND + 1)
        )
        return (
            _telling(self.margin, area)
            or _telling(self._with_numbers, area)
            or next((line for line in behind if all(line) and are_distinct(line)), [])
        )

    @cached_property
    def _with_numbers(self) -> Margin:
        """Return a margin in which integers that are no data are labels too, as in "Week 10"."""
        texts, tops = dict(self.margin.texts), dict[Position, int]()
        for at, number in sorted(self.margin.numbers.items()):
            top = tops[at] = tops.get((at[0] - 1, at[1]), at[0])
            heading = self._heading(top, at[1])
            is_amount = self._is_data(at) or _MEASURE.search(heading)
            is_label = _NUMBERING.search(heading) or not is_amount
            if number.is_integer() and is_label and at not in self.members:
                texts[at] = f"{specific(heading)} {decimal(number)}".strip()
        return Margin(texts, self.margin.numbers)

    def _heading(self, top: int, column: int) -> str:
        """Return what a column of numbers is called, from above or from one text beside it."""
        texts = self.margin.texts
        parts = re.split(r"[/\\]", texts.get((top - 1, column), ""))
        if self._is_transposed and (top - 1, column + 1) in self.margin.numbers:
            del parts[0]  # A corner heads the rows, and only From/To heads the columns too.
        if heading := "".join(parts[-1:] if self._is_transposed else parts[:1]).strip():
            return heading
        return "" if (top + 1, column - 1) in texts else texts.get((top, column - 1), "")


def specific(label: str) -> str:
    return "" if _GENERIC.fullmatch(label) else label


def _telling(margin: Margin, area: Area) -> list[str]:
    """Return a distinct label for every row from any columns to the left, or else nothing."""
    labels = best_line(list(_full_columns(margin, area)), area)
    return labels if all(labels) and are_distinct(labels) else []


def _full_columns(margin: Margin, area: Area) -> Iterator[list[str]]:
    """Yield the columns with a label in every row, going left to the edge of their table."""
    last = area.left
    for column in margin.candidates(area):
        gap = ((area.top, k) for k in range(column + 1, last))
        if last < area.left and not all(at in margin.numbers or at in margin.texts for at in gap):
            return
        line = [margin.texts.get((row, column), "") for row in area.rows]
        if all(line) and not any(map(is_unit, line)):
            yield line
            last = column
