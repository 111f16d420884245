"""Guess where the parts of a problem stand on a sheet that has no header of ours."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from fuzzycore.formats.tables.addresses import MOST_ROWS, Area, Position, read_area
from fuzzycore.formats.tables.pointing import NO_ROUTE, SENSE_WORDS, SIGNED_LIMIT, Layout, Pointing
from fuzzycore.formats.tables.sheet import Cell, Sheet, is_unit, is_words
from fuzzycore.formats.tables.solver.typed import numeral
from fuzzycore.formats.tables.totals import TOTALS_HEADING, Columns, holds_totals, plan_rows
from fuzzycore.formats.text.grammar import RELATIONS
from fuzzycore.formats.text.signs import FUZZY_RELATIONS
from fuzzycore.model.problem import Sense

_SUPPLY = re.compile(r"suppl|capaci|availab|stock|angebot|kapazit|offre|oferta|offerta", re.I)
_DEMAND = re.compile(r"demand|requir|need|order|bedarf|nachfrage|domanda", re.I)
_GAIN = re.compile(r"profit|margin|revenue|contribution|income|saving|gewinn|lucro", re.I)
_COST = re.compile(r"\bcosts?\b|kosten|coût|\bcust[oe]", re.I)
_SAID = re.compile(r"^(max|min)(imum)?\b|\b(max|min)imi[sz]e", re.I)
_OBJECTIVE = re.compile(
    f"{_GAIN.pattern}|{_COST.pattern}|^m(ax|in)$|m(ax|in)imi[sz]e|objective|return|price|value|^z$",
    re.I,
)
_PLAN = re.compile(r"plan|solution|decision|variable|quantit|amount|units|produce|make", re.I)
_LIMIT = re.compile(r"limit|total|budget|\b(rhs|sum|m(ax|in)(imum)?)\b", re.I)
_LEAST, _MOST = re.compile(r"\bmin|lower|least", re.I), re.compile(r"\bmax|upper|most", re.I)


LABELS_TRIED = 20
"""Only this many labels are tried, or a long list of stock would be searched once an item."""


class Guess(NamedTuple):
    pointing: Pointing
    is_sure: bool
    """A guess is sure if labels or signs confirm it, and it accounts for every number."""


def guess(sheet: Sheet, layout: Layout | None = None) -> Guess:
    """Return the best guess over both layouts, or the given one, each tried both ways round."""
    views = [_View(sheet, False), _View(sheet, True)]
    found = [view.rows() for view in views] if layout != "transport" else []
    found += [view.transport() for view in views] if layout != "rows" else []
    found += [views[0].assignment()] if layout != "rows" else []
    return max(found, key=lambda scored: scored[0])[1]


class _View:
    """Views the sheet as it is, or transposed. Each guess comes with a score for its evidence."""

    def __init__(self, sheet: Sheet, is_turned: bool) -> None:
        self.sheet, self.is_turned = sheet, is_turned
        self.cells = {self._turned(at): cell for at, cell in sheet.cells.items()}
        self.numbers = {at for at, cell in self.cells.items() if _is_number(cell)}
        self.lines: dict[int, dict[int, Cell]] = {}
        for row, column in sorted(self.cells):
            self.lines.setdefault(row, {})[column] = self.cells[row, column]

    def rows(self) -> tuple[int, Guess]:
        rows, sense_column = self._signed_rows()
        body = [at for at in self.numbers if at[0] in rows]
        after = [k for _, k in body if sense_column is not None and k > sense_column]
        last_limit = limit = min(after) if after else max((k for _, k in body), default=0)
        if sense_column is None and rows and _is_range(*self._headings(rows[0], limit - 1, limit)):
            limit -= 1
            rows = sorted({i for i, k in self.numbers if k >= limit})
        end = limit if sense_column is None else min(limit, sense_column)
        columns = sorted({k for i, k in self.numbers if i in rows and k < end})
        if not columns:
            return -1, Guess(Pointing(), False)
        header = self._header(rows[0], columns)
        others = sorted({i for i, k in self.cells if k in columns and i > (header or 0)} - {*rows})
        numbered = sorted({i for i, k in self.numbers if k in columns} - {*rows, header})
        if not numbered:
            numbered, rows = rows[:1], rows[1:] or rows
        labels = {i: self._label(i, columns[0]) or self._label(i, MOST_ROWS) for i in numbered}
        goals = [i for i in numbered if _OBJECTIVE.search(labels[i])]
        goal = (goals or [i for i in numbered if not _PLAN.search(labels[i])] or numbered)[0]
        table = Columns([(i, self.lines[i]) for i in (goal, *rows)], columns, limit)
        totals = self._totals(table)
        left, right = columns[0], columns[-1 - len(totals)]
        sense = _sense_of(labels[goal], *(str(c).lower() for c in self.lines[goal].values()))
        name_column = self._name_column(rows[0], left)
        ranges = {
            "names": self._range(header, left, header, right),
            "objective": self._range(goal, left, goal, right),
            "coefficients": self._range(rows[0], left, rows[-1], right),
            "senses": self._range(rows[0], sense_column, rows[-1], sense_column)
            or (">=" if sense == "min" else "<="),
            "limits": self._range(rows[0], limit, rows[-1], last_limit),
            "row names": self._range(rows[0], name_column, rows[-1], name_column),
        }
        plans = [] if self.is_turned else plan_rows(self.sheet, totals, table.lines, numbered)
        spare = [*(Area(i, left, i, right) for i in plans), Area(0, right + 1, MOST_ROWS, end - 1)]
        is_signed = sense_column is not None or all(
            SIGNED_LIMIT.fullmatch(str(self.lines[i].get(limit))) for i in rows
        )
        has_more = any(i > min(goal, rows[0]) for i in set(others) - {goal, *plans})
        is_clear = is_signed and len(goals) == 1 and sense and header is not None and not has_more
        is_sure = bool(is_clear) and self._accounts_for_all(ranges, spare)
        score = 4 * is_sure + 2 * is_signed + bool(goals) + (limit < last_limit)
        return score, Guess(Pointing("rows", ranges, sense or "max"), is_sure)

    def transport(self) -> tuple[int, Guess]:
        words = {at: str(cell) for at, cell in sorted(self.cells.items()) if is_words(cell)}
        corners = (
            (at, other)
            for at in list(filter(lambda at: _SUPPLY.search(words[at]), words))[:LABELS_TRIED]
            for other in words
            if other[0] > at[0] + 1 and other[1] < at[1] - 1 and _DEMAND.search(words[other])
        )
        if found := next(corners, None):
            (header, side), (foot, names) = found
            top = min((i for i, k in self.numbers if i > header and k == side), default=foot)
            left = min((k for i, k in self.numbers if i == foot and k > names), default=side)
        else:
            rows, columns = zip(*self.numbers or [(0, 0)], strict=True)
            top, left, foot, side = min(rows), min(columns), max(rows), max(columns)
            header, names = top - 1, left - 1
        if top >= foot or left >= side:
            return -1, Guess(Pointing("transport", sense="min"), False)
        ranges = {
            "sources": self._range(top, names, foot - 1, names),
            "destinations": self._range(header, left, header, side - 1),
            "costs": self._range(top, left, foot - 1, side - 1),
            "supplies": self._range(top, side, foot - 1, side),
            "demands": self._range(foot, left, foot, side - 1),
        }
        inner = [words.get((i, names), "") for i in range(top, foot)]
        inner += [words.get((header, k), "") for k in range(left, side)]
        # Products by resources look the same, but for a line of profits or a column of signs.
        is_mix = any(_OBJECTIVE.search(label) or TOTALS_HEADING.fullmatch(label) for label in inner)
        signs = RELATIONS | FUZZY_RELATIONS
        is_mix |= any(self.cells.get((i, side - 1)) in signs for i in range(top, foot))
        is_labelled = bool(found) and not is_mix
        sense = self._sense_in_title(header, top, left)
        corner = [Area.at(foot, side)]
        is_sure = is_labelled and bool(sense) and self._accounts_for_all(ranges, corner)
        pointing = Pointing("transport", ranges, sense or "min")
        return 5 * is_sure + 4 * is_labelled, Guess(pointing, is_sure)

    def assignment(self) -> tuple[int, Guess]:
        """Find a full square of costs, with no other number and no label that suggests limits."""
        rows, columns = zip(*self.numbers or [(0, 0)], strict=True)
        top, left, foot, side = min(rows), min(columns), max(rows), max(columns)
        # Rows and columns may be labelled 1, 2, 3, beside a corner that holds no number.
        if (top, left) not in self.numbers and self._counts(Area(top, left + 1, top, side)):
            top += 1
            left += self._counts(Area(top, left, foot, left))
        elif foot - top == side - left + 1 and (top - 1, left) not in self.cells:
            top += self._counts(Area(top, left, top, side))
        elif (top - 1, left) in self.cells and self._counts(Area(top, left, foot, left)):
            left += 1
        block = Area(top, left, foot, side)
        filled = [i for i in self.lines if top <= i <= foot]
        header = max((i for i in self.lines if i < top), default=-1)
        is_full = 1 < len(filled) == block.shape[1] and all(
            (i, k) in self.numbers or str(self.cells.get((i, k))).lower() in NO_ROUTE
            for i in filled
            for k in block.columns
        )
        if not is_full:
            return -2, Guess(Pointing(), False)
        if not any((header, k) in self.cells for k in block.columns[1:]):
            header = top  # That line is a title, and the columns have no labels.
        ranges = {
            "sources": self._range(top, left - 1, foot, left - 1),
            "destinations": self._range(header, left, header, side) if header < top else "",
            "costs": block.address,
        }
        names = [str(self.cells.get((i, left - 1), "")) for i in filled]
        headings = [str(self.cells.get((header, k), "")) for k in block.columns]
        has_more = any(i > foot or (i >= top and k > side) for i, k in self.cells)
        has_more |= any(SIGNED_LIMIT.match(str(self.cells[at])) for at in self.numbers)
        sense = self._sense_in_title(header, top, left)
        has_more |= self._counts(block._replace(bottom=top)) and header == top
        has_more |= self._has_margins(block) or _has_roles(names) or _has_roles(headings)
        is_sure = bool(sense) and not has_more
        return 5 if is_sure else -2, Guess(Pointing("transport", ranges, sense or "min"), is_sure)

    def _has_margins(self, block: Area) -> bool:
        """Tell whether the last row and column look like demands and supplies.

        Then their corner holds the total of one of them, or is the only gap on the diagonal.
        """
        corner = block.bottom, block.right
        if corner not in self.numbers:
            return block.corner in self.numbers
        margins = (block._replace(top=block.bottom), block._replace(left=block.right))
        lines = ([numeral(str(self.cells.get(at))) or 0.0 for at in m.positions()] for m in margins)
        return any(len(line) > 2 and 0 < line[-1] == sum(line[:-1]) for line in lines)

    def _counts(self, line: Area) -> bool:
        cells = enumerate((self.cells.get(at) for at in line.positions()), 1)
        return all(cell in (number, str(number)) for number, cell in cells)

    def _sense_in_title(self, header: int, top: int, left: int) -> Sense | None:
        """Return what the words above a matrix ask for; a matrix holds costs unless they say."""
        cells = sorted(self.cells.items())
        above = (cell for (i, k), cell in cells if i < header or (i < top and k < left))
        title = " ".join(str(cell) for cell in above if is_words(cell))
        return _sense_of(title) if _GAIN.search(title) or _SAID.search(title) else "min"

    def _signed_rows(self) -> tuple[list[int], int | None]:
        """Return the rows that have a limit, and the column of their senses if there is one."""
        signs = [at for at, cell in self.cells.items() if str(cell).lower() in SENSE_WORDS]
        signs = [(i, k) for i, k in signs if {(i, k + 1), (i, k + 2), (i, k - 1)} & self.numbers]
        signs = [(i, k) for i, k in signs if any(j < k for j in self._number_columns(i))]
        if signs:
            ((column, _),) = Counter(k for _, k in signs).most_common(1)
            rows = sorted(i for i, k in signs if k == column)
            limited = [i for i in rows if any(k > column for k in self._number_columns(i))]
            return limited or rows, column
        last = max((k for _, k in self.numbers), default=0)
        return sorted(i for i, k in self.numbers if k == last), None

    def _number_columns(self, row: int) -> Iterator[int]:
        return (column for column in self.lines[row] if (row, column) in self.numbers)

    def _header(self, below: int, columns: list[int]) -> int | None:
        for row in sorted((i for i in self.lines if i < below), reverse=True):
            cells = [self.lines[row].get(k) for k in columns]
            if 2 * sum(is_words(cell) and not is_unit(cell) for cell in cells) > len(columns):
                return row
        return None

    def _label(self, row: int, left: int) -> str:
        cells = self.lines[row].items()
        return " ".join(str(cell) for k, cell in cells if k < left and is_words(cell))

    def _name_column(self, row: int, left: int) -> int | None:
        found = [k for k in self.lines[row] if k < left]
        return max([k for k in found if not is_unit(self.lines[row][k])] or found, default=None)

    def _headings(self, below: int, *columns: int) -> list[str]:
        lines = [self.lines[i] for i in reversed(self.lines) if i < below]
        return [next((str(c[k]) for c in lines if is_words(c.get(k))), "") for k in columns]

    def _totals(self, table: Columns) -> list[int]:
        sheet = replace(self.sheet, formulas={}) if self.is_turned else self.sheet
        last = table.variables[:0:-1][:3]
        headings = dict(zip(last, self._headings(table.lines[1][0], *last), strict=True))
        return list(takewhile(lambda k: holds_totals(sheet, k, headings[k], table, False), last))

    def _accounts_for_all(self, ranges: dict[str, str], spare: list[Area]) -> bool:
        areas = [area for text in ranges.values() if (area := read_area(text))]
        areas = [area.transposed() if self.is_turned else area for area in areas] + spare
        typed = (at for at in self.numbers if self._turned(at) not in self.sheet.formulas)
        return all(any(area.holds(*at) for area in areas) for at in typed)

    def _turned(self, position: Position) -> Position:
        return position[::-1] if self.is_turned else position

    def _range(
        self, top: int | None, left: int | None, bottom: int | None, right: int | None
    ) -> str:
        if top is None or left is None or bottom is None or right is None or min(top, left) < 0:
            return ""
        area = Area(top, left, bottom, right)
        return (area.transposed() if self.is_turned else area).address


def _is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or (not is_words(cell) and any(map(str.isdigit, cell)))


def _has_roles(labels: list[str]) -> bool:
    """Return whether a line at either end is labelled as limits or as an objective.

    A word that every label has, as in Order 1 and Order 2, tells of no role.
    """
    return any(
        (role.search(labels[0]) or role.search(labels[-1])) and not all(map(role.search, labels))
        for role in (_SUPPLY, _DEMAND, _OBJECTIVE, _LIMIT)
    )


def _is_range(first: str, second: str) -> bool:
    return bool(_LEAST.search(first) and _MOST.search(second))


def _sense_of(label: str, *cells: str) -> Sense | None:
    """Return the sense that the words ask for, or None if neither or both, as "Cost savings"."""
    said = _SAID.search(label)
    for word in [said[1] or said[3]] if said else [c for c in cells if c in ("max", "min")]:
        return "max" if word.lower() == "max" else "min"
    gains, costs = bool(_GAIN.search(label)), bool(_COST.search(label))
    return None if gains == costs else "max" if gains else "min"
