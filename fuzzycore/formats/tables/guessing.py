"""Guessing where the parts of a problem stand on a sheet that has no header of ours."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from fuzzycore.formats.tables.addresses import Area, Position, read_area
from fuzzycore.formats.tables.pointing import SENSE_WORDS, Layout, Pointing
from fuzzycore.formats.tables.sheet import Cell, Row, Sheet, is_words
from fuzzycore.formats.tables.totals import TOTALS_HEADING, holds_totals
from fuzzycore.formats.text.grammar import RELATIONS

_SUPPLY = re.compile(r"suppl|capaci|availab|stock|angebot|kapazit|offre|oferta|offerta", re.I)
_DEMAND = re.compile(r"demand|requir|need|order|bedarf|nachfrage|domanda", re.I)
_GAIN = re.compile(r"\bmax|profit|margin|revenue|contribution|return|income|gewinn|lucro", re.I)
_COST = re.compile(r"\bmin(\b|imi)|cost|kosten|coût|cust[oe]", re.I)
_OBJECTIVE = re.compile(f"{_GAIN.pattern}|{_COST.pattern}|objective|price|value|^z$", re.I)
_PLAN = re.compile(r"plan|solution|decision|variable|quantit|amount|units|produce|make", re.I)


class Guess(NamedTuple):
    pointing: Pointing
    is_sure: bool
    """Its labels or signs leave no doubt, and it accounts for every number on the sheet."""


def guess(sheet: Sheet, layout: Layout | None = None) -> Guess:
    """The best of both layouts, or of the given one, each tried both ways round."""
    views = [_View(sheet, False), _View(sheet, True)]
    found = [view.rows() for view in views] if layout != "transport" else []
    found += [view.transport() for view in views] if layout != "rows" else []
    ranked = [(score, -k, guessed) for k, (score, guessed) in enumerate(found)]
    return max(ranked, key=lambda entry: entry[:2])[2]


class _View:
    """The sheet as it is, or transposed. Each guess comes with a score for its evidence."""

    def __init__(self, sheet: Sheet, is_turned: bool) -> None:
        self.sheet, self.is_turned = sheet, is_turned
        self.cells = {self._turned(at): cell for at, cell in sheet.cells.items()}
        self.numbers = {at for at, cell in self.cells.items() if _is_number(cell)}
        self.lines: dict[int, dict[int, Cell]] = {}
        for row, column in sorted(self.cells):
            self.lines.setdefault(row, {})[column] = self.cells[row, column]

    def rows(self) -> tuple[int, Guess]:
        signs, rows, sense_column = self._signed_rows()
        body = [at for at in self.numbers if at[0] in rows]
        after = [k for _, k in body if sense_column is not None and k > sense_column]
        limit = min(after) if after else max((k for _, k in body), default=0)
        end = limit if sense_column is None else min(limit, sense_column)
        columns = sorted({k for _, k in body if k < end})
        if not columns:
            return -1, Guess(Pointing(), False)
        header = self._header(rows[0], columns)
        lines = [(row, self.lines[row]) for row in rows]
        while len(columns) > 1 and self._holds_totals(columns[-1], header, lines, limit):
            columns.pop()
        left, right = columns[0], columns[-1]
        others = sorted({i for i, k in self.numbers if left <= k <= right} - {*rows, header})
        if not others:
            others, rows = rows[:1], rows[1:] or rows
        labels = {i: " ".join(map(str, filter(is_words, self.lines[i].values()))) for i in others}
        goals = [i for i in others if _OBJECTIVE.search(self._label(i, left))] or [
            i for i in others if _OBJECTIVE.search(labels[i]) and not _PLAN.search(labels[i])
        ]
        goal = (goals or [i for i in others if not _PLAN.search(labels[i])] or others)[0]
        said = re.search(r"\b(max|min)(\b|imi)", labels[goal], re.I)
        gains, costs = (bool(words.search(labels[goal])) for words in (_GAIN, _COST))
        is_max = said[1].lower() == "max" if said else gains or not costs
        name_column = max((k for k in self.lines[rows[0]] if k < left), default=None)
        ranges = {
            "names": self._range(header, left, header, right),
            "objective": self._range(goal, left, goal, right),
            "coefficients": self._range(rows[0], left, rows[-1], right),
            "senses": self._range(rows[0], sense_column, rows[-1], sense_column)
            or ("<=" if is_max else ">="),
            "limits": self._range(rows[0], limit, rows[-1], limit),
            "row names": self._range(rows[0], name_column, rows[-1], name_column),
        }
        plans = [i for i in others if i != goal and _PLAN.search(labels[i]) and right + 1 < end]
        spare = [Area(i, left, i, right) for i in plans[:1]]
        spare += [Area(0, right + 1, max(self.lines), end - 1)]
        is_clear = signs and len(goals) == 1 and bool(said or gains != costs) and header is not None
        is_sure = is_clear and self._accounts_for_all(ranges, spare)
        score = 4 * is_sure + 2 * signs + bool(goals)
        return score, Guess(Pointing("rows", ranges, "max" if is_max else "min"), is_sure)

    def transport(self) -> tuple[int, Guess]:
        words = {at: str(cell) for at, cell in sorted(self.cells.items()) if is_words(cell)}
        if not self.numbers:
            return -1, Guess(Pointing("transport", sense="min"), False)
        top, left = (min(part) for part in zip(*self.numbers, strict=True))
        foot, side = (max(part) for part in zip(*self.numbers, strict=True))
        supply = [at for at in words if at[1] == side and _SUPPLY.search(words[at])]
        demand = [at for at in words if at[0] == foot and _DEMAND.search(words[at])]
        if supply and demand:  # the places may be numbered, not named
            top, left = max(top, supply[-1][0] + 1), max(left, demand[0][1] + 1)
        if top >= foot or left >= side:
            return -1, Guess(Pointing("transport", sense="min"), False)
        ranges = {
            "sources": self._range(top, left - 1, foot - 1, left - 1),
            "destinations": self._range(top - 1, left, top - 1, side - 1),
            "costs": self._range(top, left, foot - 1, side - 1),
            "supplies": self._range(top, side, foot - 1, side),
            "demands": self._range(foot, left, foot, side - 1),
        }
        inner = [words.get((i, left - 1), "") for i in range(top, foot)]
        inner += [words.get((top - 1, k), "") for k in range(left, side)]
        # Products by resources look the same, but for a line of profits or a column of signs.
        is_mix = any(_OBJECTIVE.search(label) or TOTALS_HEADING.fullmatch(label) for label in inner)
        is_mix |= any(cell in RELATIONS for cell in self.cells.values())
        is_labelled = bool(supply and demand) and not is_mix
        is_sure = is_labelled and self._accounts_for_all(ranges, [Area.at(foot, side)])
        above = " ".join(
            text for (i, k), text in words.items() if i < top - 1 or (i < top and k < left)
        )
        is_max = bool(_GAIN.search(above)) and not _COST.search(above)
        pointing = Pointing("transport", ranges, "max" if is_max else "min")
        return 5 * is_sure + 3 * is_labelled, Guess(pointing, is_sure)

    def _signed_rows(self) -> tuple[bool, list[int], int | None]:
        """Whether there is a column of senses, the rows that have a limit, and that column."""
        signs = [at for at, cell in self.cells.items() if str(cell).lower() in SENSE_WORDS]
        signs = [(i, k) for i, k in signs if {(i, k + 1), (i, k + 2), (i, k - 1)} & self.numbers]
        signs = [
            (i, k) for i, k in signs if any((i, j) in self.numbers for j in self.lines[i] if j < k)
        ]
        if signs:
            ((column, _),) = Counter(k for _, k in signs).most_common(1)
            rows = sorted(i for i, k in signs if k == column)
            limited = [
                i for i in rows if any(k > column and (i, k) in self.numbers for k in self.lines[i])
            ]
            return True, limited or rows, column
        last = max((k for _, k in self.numbers), default=0)
        return False, sorted(i for i, k in self.numbers if k == last), None

    def _header(self, below: int, columns: list[int]) -> int | None:
        for row in sorted((i for i in self.lines if i < below), reverse=True):
            if 2 * sum(is_words(self.lines[row].get(k)) for k in columns) > len(columns):
                return row
        return None

    def _label(self, row: int, left: int) -> str:
        return " ".join(str(cell) for k, cell in self.lines[row].items() if k < left)

    def _holds_totals(self, column: int, header: int | None, lines: list[Row], limit: int) -> bool:
        above = (self.lines[i].get(column) for i in self.lines if i < lines[0][0])
        heading = next(filter(is_words, reversed(list(above))), "") or ""
        sheet = replace(self.sheet, formulas={}) if self.is_turned else self.sheet
        has_plan = any(_PLAN.search(self._label(i, column)) for i in self.lines.keys() - {header})
        return holds_totals(sheet, column, heading, lines, limit, has_plan)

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
