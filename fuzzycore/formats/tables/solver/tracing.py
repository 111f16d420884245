"""Following a workbook's formulas back to the variables, with no recursion from cell to cell."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Generator, Iterator, Mapping
from itertools import chain

from fuzzycore.formats.tables.addresses import MOST_COLUMNS, MOST_ROWS, Area, Position
from fuzzycore.formats.tables.book import NOT_CALCULATED, Book, ErrorCode, Page
from fuzzycore.formats.tables.numerals import Numerals, looks_fuzzy
from fuzzycore.formats.tables.solver.calculation import Calculation
from fuzzycore.formats.tables.solver.expressions import Expression
from fuzzycore.formats.tables.solver.syntax import Node, Unparsed
from fuzzycore.formats.tables.solver.values import (
    Arithmetic,
    CellText,
    Fault,
    Grid,
    Scalar,
    as_grid,
    attempt,
    grid_of,
)
from fuzzycore.formats.text.values import read_number
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import quoted

_Visit = Generator[Area, bool, bool]
"""Asks, area by area, whether a variable or a fuzzy number reaches it; then answers for itself."""


def place(area: Area) -> str:
    return f"sheet {quoted(area.sheet)}, {'cell' if area.size == 1 else 'cells'} {area.address}"


class _Cells:
    """One sheet, as far as it has been followed."""

    def __init__(self, page: Page, variables: Mapping[Position, Expression]) -> None:
        self.page = page
        self.known: dict[Position, Scalar] = dict(variables)
        self.sources = {*variables} | {
            position
            for position, value in page.values.items()
            if isinstance(value, str) and looks_fuzzy(value) and position not in page.formulas
        }
        self.holders = {position: position for position in page.formulas}
        """For each computed cell, the one that holds its formula."""
        for holder, area in page.arrays.items():
            self.holders |= dict.fromkeys(area.positions(), holder)
        self.live: dict[int, list[int]] = defaultdict(list)
        """By column, the rows that are reached or may turn out to be."""
        for row, column in sorted(self.sources | self.holders.keys()):
            self.live[column].append(row)
        self.columns = sorted(self.live)
        rows, columns = zip((0, 0), *chain(page.values, self.holders, variables), strict=True)
        self.height, self.width = max(rows) + 1, max(columns) + 1

    def live_within(self, area: Area) -> Iterator[Position]:
        first, last = bisect_left(self.columns, area.left), bisect_right(self.columns, area.right)
        for column in self.columns[first:last]:
            rows = self.live[column]
            for row in rows[bisect_left(rows, area.top) : bisect_right(rows, area.bottom)]:
                yield row, column

    def retire(self, row: int, column: int) -> None:
        del self.live[column][bisect_left(self.live[column], row)]


class Tracer:
    def __init__(
        self, book: Book, arithmetic: Arithmetic, variables: Mapping[Area, Expression]
    ) -> None:
        self.book, self.a, self._variables = book, arithmetic, variables
        self.calculation = Calculation(book, arithmetic, self.contents)
        self._sheets: dict[str, _Cells] = {}
        self._grids: dict[Area, Grid] = {}
        self._reached: dict[Area, bool] = {}

    def follow(self, formula: Node, cell: Area) -> Grid:
        """The values of a formula that stands outside the cells, as a constraint's side does."""
        for area in self.calculation.precedents(formula, cell):
            if isinstance(area, Area):
                self._settle(area)
        return as_grid(self.calculation.result(formula, cell, in_array=True))

    def saved(self, cell: Area) -> Scalar:
        """None if the file holds no value that was computed for the cell."""
        cells = self._cells(cell.sheet)
        value = cells.page.values.get(cell.corner)
        is_filler = value == 0 and cell.corner in cells.holders and self.book.awaits_calculation
        return None if is_filler else value

    def is_reached(self, area: Area) -> bool:
        return self._reached[area]

    def contents(self, area: Area) -> Grid:
        """A whole column or row is cut to the part of the sheet that is in use."""
        if (grid := self._grids.get(area)) is not None:
            return grid
        cells = self._cells(area.sheet)
        height, width = area.shape
        shape = (
            min(height, cells.height) if area.bottom >= MOST_ROWS - 1 else height,
            min(width, cells.width) if area.right >= MOST_COLUMNS - 1 else width,
        )
        self.a.spend(shape[0] * shape[1])
        entries = (self._entry(cells, at) for at in area.resized(*shape).positions())
        grid = grid_of(entries, shape)
        if area.size > 1 and area in self._reached:
            self._grids[area] = grid
        return grid

    def _cells(self, sheet: str) -> _Cells:
        if sheet not in self._sheets:
            page = self.book.page(sheet)
            self.a.spend(sum(area.size for area in page.arrays.values()))
            own = {cell.corner: x for cell, x in self._variables.items() if cell.sheet == sheet}
            self._sheets[sheet] = _Cells(page, own)
        return self._sheets[sheet]

    def _entry(self, cells: _Cells, position: Position) -> Scalar:
        if position in cells.known:
            return cells.known[position]
        value = cells.page.values.get(position)
        if position in cells.holders:
            where = place(Area.at(*position, cells.page.title))
            return Fault("it is part of a circular reference", place=where)
        if isinstance(value, str):
            cells.known[position] = self._text(value, Area.at(*position, cells.page.title))
        return cells.known.get(position, value)

    def _text(self, text: str, cell: Area) -> Scalar:
        if isinstance(text, ErrorCode):
            return _placed(Fault.of(text), cell)
        marked = CellText(text)
        marked.cell = cell
        if looks_fuzzy(text):
            corners = attempt(lambda: read_number(Numerals([text], ".").plain(text.strip())))
            is_fault = isinstance(corners, Fault)
            marked.fuzzy = _placed(corners, cell) if is_fault else self.a.fuzzy(corners)
        return marked

    def _settle(self, start: Area) -> None:
        """Depth first. Where a circle closes, the cells in it are taken not to be reached, which
        is right unless the cell that closed it turns out to be.
        """
        if start in self._reached:
            return
        path = {start: self._visit(start)}
        circular: dict[Area, Area] = {}
        answer: bool | None = None
        while path:
            area, visit = next(reversed(path.items()))
            try:
                wanted = next(visit) if answer is None else visit.send(answer)
            except StopIteration as end:
                answer = self._reached[area] = end.value
                path.popitem()
                if answer and area in circular:
                    cell = area if area.size == 1 else circular[area]
                    raise InputError(f"{place(cell)}: it is part of a circular reference") from None
                continue
            answer = self._reached.get(wanted)
            if wanted in path:
                circular[wanted], answer = area, False
            elif answer is None:
                path[wanted] = self._visit(wanted)

    def _visit(self, area: Area) -> _Visit:
        cells, is_reached = self._cells(area.sheet), False
        if area.size > 1:
            for position in cells.live_within(area):
                is_known = position in cells.known or position in cells.sources
                is_reached |= (
                    self._reached.get(Area.at(*position, area.sheet), True)
                    if is_known
                    else (yield Area.at(*position, area.sheet))
                )
                self.a.spend(1)
            return is_reached
        if area.corner in cells.sources or area.corner not in cells.holders:
            return area.corner in cells.sources
        if (holder := cells.holders[area.corner]) != area.corner:
            return (yield Area.at(*holder, area.sheet))
        try:
            formula = self.calculation.bound(cells.page.formulas[holder], area)
        except Unparsed as cause:  # it might read a variable
            formula, is_reached = Node("constant", Fault(str(cause))), True
        for precedent in self.calculation.precedents(formula, area):
            is_reached |= isinstance(precedent, Fault) or (yield precedent)
        self._fill(cells, area, formula, is_reached)
        return is_reached

    def _fill(self, cells: _Cells, holder: Area, formula: Node, is_reached: bool) -> None:
        filled = cells.page.arrays.get(holder.corner, holder)._replace(sheet=holder.sheet)
        computed: Grid | None = None
        for cell in filled.cells():
            if cell.corner in cells.sources:
                continue
            value = saved = self.saved(cell)
            if is_reached or saved is None:
                if computed is None:
                    in_array = holder.corner in cells.page.arrays
                    computed = as_grid(self.calculation.result(formula, holder, in_array))
                value = _share(computed, cell.top - filled.top, cell.left - filled.left)
            if isinstance(value, Fault):
                is_unsaved = not (is_reached or value.code or value.place)
                value = _placed(Fault(NOT_CALCULATED) if is_unsaved else value, cell)
            if isinstance(value, str) and not isinstance(value, CellText):
                value = self._text(value, cell)
            cells.known[cell.corner] = value
            self._reached[cell] = is_reached
            if not is_reached:
                cells.retire(*cell.corner)


def _placed(fault: Fault, cell: Area) -> Fault:
    fault.place = fault.place or place(cell)
    return fault


def _share(grid: Grid, row: int, column: int) -> Scalar:
    """A cell's part of its formula's result. A single row or column repeats; a blank shows as 0."""
    row, column = row * (grid.shape[0] > 1), column * (grid.shape[1] > 1)
    if row >= grid.shape[0] or column >= grid.shape[1]:
        return Fault.of("#N/A")
    value: Scalar = grid[row, column]
    return 0.0 if value is None else value
