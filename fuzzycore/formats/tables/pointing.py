"""Read a problem in any layout from the ranges that someone pointed at."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from fuzzycore.formats.tables.addresses import Area, Position, address, read_area
from fuzzycore.formats.tables.sheet import (
    Cell,
    Sheet,
    Unmerger,
    is_unit,
    is_words,
    read_cells,
    text_of,
)
from fuzzycore.formats.tables.table import Table
from fuzzycore.formats.text.grammar import RELATIONS
from fuzzycore.formats.text.notation import Notation
from fuzzycore.formats.text.signs import FUZZY_RELATIONS
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem, Sense
from fuzzycore.model.wording import figure, listing, quoted
from fuzzycore.numbers.trapezoids import middle

Layout = Literal["rows", "transport"]
ROLES: dict[Layout, tuple[str, ...]] = {
    "rows": ("names", "objective", "coefficients", "senses", "limits", "row names"),
    "transport": ("sources", "destinations", "costs", "supplies", "demands"),
}
SENSE_WORDS: dict[str, str] = {
    **RELATIONS,
    **{sign: sign for sign in FUZZY_RELATIONS},  # The table's reader notes what they become.
    **dict.fromkeys(["at most", "up to", "no more than", "max", "maximum", "le"], "<="),
    **dict.fromkeys(["at least", "no less than", "min", "minimum", "ge"], ">="),
    **dict.fromkeys(["exactly", "equal", "equals", "equal to", "eq"], "="),
}
SIGNED_LIMIT = re.compile(rf"({'|'.join([*FUZZY_RELATIONS, *RELATIONS])}) *([^=<>].*)")
NO_ROUTE = {"", "-", "–", "—", "x", "m", "n/a", "na", "inf", "∞"}
_Line = dict[int, Position | str]
"""A line maps each column of the table to the cell that it comes from, or to fixed text."""


@dataclass(frozen=True)
class Pointing:
    layout: Layout = "rows"
    ranges: Mapping[str, str] = field(default_factory=dict)
    """Each role has an address such as B3:D5. The senses may instead be one sign for all rows."""
    sense: Sense = "max"

    @property
    def has_amounts(self) -> bool:
        """Return whether there are supplies or demands, which tell transport from assignment."""
        ranges = (self.ranges.get(role, "").strip() for role in ("supplies", "demands"))
        return self.layout == "transport" and any(ranges)

    @property
    def described(self) -> str:
        parts = ((role, self.ranges.get(role)) for role in ROLES[self.layout])
        return listing(f"{role} {text}" for role, text in parts if text)


def read_pointed(
    sheet: Sheet, pointing: Pointing, notes: list[str]
) -> tuple[Problem, Notation, dict[str, str]]:
    """Return the problem in the ranges, its notation, and the cell of each variable's cost."""
    reader = _RangeReader(sheet, pointing, notes)
    by_routes = reader.transport if pointing.has_amounts else reader.assignment
    read = by_routes if pointing.layout == "transport" else reader.rows
    return *read(), reader.cost_cells


def _lines_of(block: Area, by_columns: bool) -> list[list[Position]]:
    if by_columns:
        return [[(i, k) for i in block.rows] for k in block.columns]
    return [[(i, k) for k in block.columns] for i in block.rows]


class _RangeReader:
    def __init__(self, sheet: Sheet, pointing: Pointing, notes: list[str]) -> None:
        self.sheet, self.pointing, self.notes = sheet, pointing, notes
        self.cells, self.unmerger = dict(sheet.cells), Unmerger(sheet, notes)
        self.cost_cells: dict[str, str] = {}

    def rows(self) -> tuple[Problem, Notation]:
        """Read an objective and its rows. The variables run the way that the objective does."""
        objective, block = self._area("objective"), self._area("coefficients")
        is_down = objective.shape[0] > 1 or (objective.size == 1 and block.shape[1] > 1)
        grid = _lines_of(block, by_columns=is_down)
        costs = self._along("objective", len(grid[0]), "variables")
        names = self._names("names", costs, "variables")
        ends = self._limits(len(grid), is_down)
        row_names = self._names("row names", [sides[0][1] for sides in ends], "rows")
        columns = enumerate(zip(costs, *grid, strict=True))
        used = [j for j, column in columns if any(cell in self.cells for cell in column)]
        table = Table(tuple(names[j] for j in used), ())
        sense, rhs = table.position("sense"), table.position("rhs")
        row, column = costs[0]
        before = (
            self.cells.get((row - k, column) if is_down else (row, column - k)) for k in (1, 2)
        )
        goal = str(next((c for c in before if is_words(c) and not is_unit(c)), ""))
        goal = "" if goal in row_names else goal
        lines: list[_Line] = [{0: goal, sense: self.pointing.sense}]
        lines[0] |= {k: costs[j] for k, j in enumerate(used, 1)}
        for name, cells, sides in zip(row_names, grid, ends, strict=True):
            given = [side for side in sides if side[1] in self.cells or side[0] in self.cells]
            for relation, end in given if cells != costs else ():
                ending = {">=": ", at least", "<=": ", at most"}[str(relation)] if given[1:] else ""
                lines.append({0: name + ending, sense: self._sense(relation, end), rhs: end})
                lines[-1] |= {k: cells[j] for k, j in enumerate(used, 1)}
        self._note_unread(lines, {cell[not is_down] for cell in costs}, is_down)
        return self._read(table, lines)

    def transport(self) -> tuple[Problem, Notation]:
        """Read a transport table. The sources run the way that the supplies do."""
        block, stocks = self._area("costs"), self._area("supplies")
        is_across = stocks.shape[1] > 1 or (stocks.size == 1 and block.shape[0] > 1)
        grid = _lines_of(block, by_columns=is_across)
        supplies = self._along("supplies", len(grid), "sources")
        demands = self._along("demands", len(grid[0]), "destinations")
        sources = self._names("sources", supplies, "sources")
        destinations = self._names("destinations", demands, "destinations")
        routes, closed = [], []
        for i, row in enumerate(grid):
            for j, cell in enumerate(row):
                if self._has_cost(cell):
                    routes.append((i, j))
                elif supplies[i] in self.cells and demands[j] in self.cells:
                    closed.append(f"{sources[i]} to {destinations[j]}")
        table = Table(tuple(f"{sources[i]}, {destinations[j]}" for i, j in routes), ())
        sense, rhs = table.position("sense"), table.position("rhs")
        both = set(sources) & set(destinations)
        sent: list[_Line] = [
            {0: f"from {name}" if both else name, sense: "<=", rhs: cell}
            for name, cell in zip(sources, supplies, strict=True)
        ]
        is_cost = self.pointing.sense == "min"
        received: list[_Line] = [
            {0: f"to {name}" if both else name, sense: ">=" if is_cost else "<=", rhs: cell}
            for name, cell in zip(destinations, demands, strict=True)
        ]
        goal: _Line = {0: "cost" if is_cost else "profit", sense: self.pointing.sense}
        for k, (i, j) in enumerate(routes, 1):
            goal[k], sent[i][k], received[j][k] = grid[i][j], "1", "1"
        lines = [line for line in (*sent, *received) if len(line) > 3 or line[rhs] in self.cells]
        problem, notation = self._read(table, [goal, *lines])
        self.notes.append(
            "Each source sends at most its supply, and each destination gets at "
            + ("least its demand." if is_cost else "most its demand.")
        )
        if closed:
            self.notes.append(f"With no cost given, there is no route from {listing(closed)}.")
        amounts = middle(problem.rows.rhs)
        supply, demand = amounts[problem.rows.caps].sum(), amounts[problem.rows.floors].sum()
        if figure(demand, 12) != figure(supply, 12) and demand > supply:
            self.notes.append(
                f"Demand is {figure(demand)} in all, but supply only {figure(supply)}."
            )
        return problem, notation

    def assignment(self) -> tuple[Problem, Notation]:
        """Read square costs that have no supplies or demands as pairing rows with columns."""
        block = self._area("costs")
        filled = sorted({i for i, _ in self.cells if block.top <= i <= block.bottom})
        if len(filled) != block.shape[1]:
            return self.transport()  # It asks for the supplies.
        names = self._names("sources", [(i, block.left) for i in block.rows], "rows")
        rows = [names[i - block.top] for i in filled]
        columns = self._names("destinations", [(block.top, k) for k in block.columns], "columns")
        if rows[0] == columns[0] == address(*block.corner):  # The matrix has no labels.
            numbers = range(1, len(rows) + 1)
            rows, columns = [f"row {k}" for k in numbers], [f"column {k}" for k in numbers]
        costs = {
            (i, k): (row, at) for i, row in enumerate(filled) for k, at in enumerate(block.columns)
        }
        pairs = [pair for pair, cell in costs.items() if self._has_cost(cell)]
        table = Table(tuple(f"{rows[i]}, {columns[k]}" for i, k in pairs), ())
        sense, rhs = table.position("sense"), table.position("rhs")
        if set(rows) & set(columns):
            rows, columns = [f"from {name}" for name in rows], [f"to {name}" for name in columns]
        lines: list[_Line] = [{0: name, sense: "=", rhs: "1"} for name in (*rows, *columns)]
        direction = self.pointing.sense
        goal: _Line = {0: "cost" if direction == "min" else "profit", sense: direction}
        integer: _Line = {sense: "integer"}
        for j, (i, k) in enumerate(pairs, 1):
            goal[j], integer[j] = costs[i, k], "yes"
            lines[i][j] = lines[len(rows) + k][j] = "1"
        self.notes.append(
            "A square matrix with no supplies or demands was read as an assignment problem: each "
            "row is paired with exactly one column, and each column with exactly one row."
        )
        if len(pairs) < len(costs):
            self.notes.append("A pair with no cost given is not allowed.")
        return self._read(table, [goal, *lines, integer])

    def _has_cost(self, cell: Position) -> bool:
        return str(self.cells.get(cell, "")).lower() not in NO_ROUTE

    def _area(self, role: str) -> Area:
        text = self.pointing.ranges.get(role, "").strip()
        area = read_area(text) if text else None
        if area is None:
            found = f"{quoted(text)} is no range" if text else "no range is given"
            raise InputError(f"the {role}: {found}; point at the cells, or write one such as B3:D5")
        limits.check_count(area.size, limits.WORKBOOK_COEFFICIENTS, f"cells for the {role}")
        self.cells |= self.unmerger.repeated_cells(area)
        return area

    def _along(self, role: str, length: int, what: str) -> list[Position]:
        area = self._area(role)
        if area.size != length or 1 not in area.shape:
            raise InputError(
                f"the {role}: {area.address} must be one line of {length:,} cells, as many as "
                f"there are {what}"
            )
        return list(area.positions())

    def _names(self, role: str, named: list[Position], what: str) -> list[str]:
        """Return the names that a role's range gives. A missing name is its cell's address."""
        if not self.pointing.ranges.get(role, "").strip():
            return [address(*cell) for cell in named]
        return [
            text_of(self.cells[cell], address(*cell)) if cell in self.cells else address(*other)
            for cell, other in zip(self._along(role, len(named), what), named, strict=True)
        ]

    def _limits(self, count: int, is_down: bool) -> list[list[tuple[Position | str, Position]]]:
        """Return each row's senses and limits. Two lines of limits are the least and the most."""
        area = self._area("limits")
        if area.shape == ((2, count) if is_down else (count, 2)):
            pairs = _lines_of(area, by_columns=is_down)
            return [[(">=", least), ("<=", most)] for least, most in pairs]
        sign = SENSE_WORDS.get(self.pointing.ranges.get("senses", "").strip().lower())
        if sign:
            return [[(sign, limit)] for limit in self._along("limits", count, "rows")]
        senses = self._along("senses", count, "rows")
        return [[side] for side in zip(senses, self._along("limits", count, "rows"), strict=True)]

    def _sense(self, source: Position | str, limit: Position) -> str:
        """Return a row's sense, from its own cell or from a limit such as "<= 400"."""
        if signed := SIGNED_LIMIT.fullmatch(str(self.cells.get(limit))):
            self.cells[limit] = signed[2]
            return SENSE_WORDS[signed[1]]
        if isinstance(source, str):
            return source
        typed = text_of(self.cells.get(source, ""), address(*source))
        if typed.lower() not in SENSE_WORDS:
            found = f"{quoted(typed)} is no sense" if typed else "the sense is missing"
            raise InputError(f"cell {address(*source)}: {found}: write <=, >= or =")
        return SENSE_WORDS[typed.lower()]

    def _note_unread(self, lines: list[_Line], variables: set[int], is_down: bool) -> None:
        """Note the unread lines under the variables, which may hold bounds or integrality."""
        read = {at[is_down] for line in lines for at in line.values() if isinstance(at, tuple)}
        unread: dict[int, Position] = {}
        for at, cell in sorted(self.sheet.cells.items()):
            is_data = at[is_down] > min(read) or not is_words(cell)
            is_typed = is_data and at not in self.sheet.formulas
            if at[not is_down] in variables and at[is_down] not in read and is_typed:
                unread.setdefault(at[is_down], at)
        if names := read_area(self.pointing.ranges.get("names", "")):
            unread.pop(names.corner[is_down], None)
        if unread:
            starts = listing(address(*at) for at in unread.values())
            self.notes.append(
                f"Not read: the cells from {starts} on. Any bounds or whole numbers there can be "
                "added in the editor."
            )

    def _read(self, table: Table, lines: list[_Line]) -> tuple[Problem, Notation]:
        def place(line: int, column: int) -> str:
            own = lines[max(line, 0)]
            cell = own.get(column)
            found = cell if isinstance(cell, tuple) else own.get(table.position("rhs"))
            return address(*found) if isinstance(found, tuple) else "?"

        def content(source: Position | str) -> Cell:
            return source if isinstance(source, str) else self.cells.get(source, "")

        self.cost_cells = {name: place(0, k) for k, name in enumerate(table.variables, 1)}
        filled = [{k: c for k, at in line.items() if (c := content(at)) != ""} for line in lines]
        return read_cells(table, filled, place, self.sheet.usual_mark, self.notes)
