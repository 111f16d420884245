"""Name cells from the labels beside and above them."""

import re
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, pairwise

from fuzzycore.formats.tables.addresses import Area, Position
from fuzzycore.formats.tables.book import ErrorCode, Page
from fuzzycore.formats.tables.numerals import looks_fuzzy
from fuzzycore.formats.tables.sheet import is_unit
from fuzzycore.formats.text.grammar import plain_name
from fuzzycore.model.wording import decimal, one_line

LONGEST_LABEL = 70
"""Text longer than this is a remark. Three labels and an address still fit in a name."""
LINES_SEARCHED = 12
"""A block is left unlabelled after this many lines of text were tried, going outwards."""
_NO_NAMES = re.compile(r"(st|s\.t|subject to|m(ax|in)(imi[sz]e)?)\.*")
_CODE = re.compile(r"[A-Z]*[-_ ]?\d+|[A-Z]{2,3}")
PERIOD = re.compile(
    r"(week|month|year|day|period|quarter|q)? ?\d[\d-]*"
    r"|(jan|feb|mar|apr|may|june?|july?|aug|sept?|oct|nov|dec|march|april|\w+(uary|mber))( \d+)?",
    re.I,
)
"""This matches a label that says when but not what, so that the other label is needed too."""
Choices = list[list[str]]
"""Choices are the ways to name the cells of one area, the best first."""


class Labels:
    def __init__(self, page: Page, variables: Collection[Position]) -> None:
        values = {at: value for at, value in page.values.items() if at not in variables}
        texts = {at: label for at in values if (label := _label(page.dates.get(at, values[at])))}
        for area in page.merged:
            if area.corner in texts and area.size <= 1000:
                texts |= dict.fromkeys(area.positions(), texts[area.corner])
        numbers = {at: value for at, value in values.items() if type(value) is float}
        self.variables, self.beside = variables, Margin(texts, numbers)
        self.above = Margin(*({(c, r): v for (r, c), v in d.items()} for d in (texts, numbers)))  # type: ignore[arg-type]

    def choices(self, area: Area, prefers_beside: bool = False) -> Choices:
        beside, above = self.beside.of(area), self.above.of(area.transposed())
        return self.arranged(area, beside, above, prefers_beside)

    def arranged(
        self, area: Area, beside: list[str], above: list[str], prefers_beside: bool = False
    ) -> Choices:
        """Return the ways to name an area's cells from its rows' and its columns' labels."""
        across = [label for label in beside for _ in above]
        down = above * len(beside)
        both = list(map(joined, across, down))
        height, width = area.shape
        if height > 1 and width > 1:
            return [both]
        if width > 1:
            return [down, list(map(joined, down, across))][bool(PERIOD.fullmatch(down[0])) :]
        if height > 1:
            return [across, both][bool(PERIOD.fullmatch(across[0])) :]
        is_under = self.above.touches(area.transposed()) and not self.beside.touches(area)
        return [down, across, both] if is_under and not prefers_beside else [across, down, both]

    def nearest(self, cell: Area) -> str:
        """Return the nearest label of a cell that stands alone, as the objective does."""
        steps = ((0, -1), (-1, 0), (0, -2), (0, 1), (1, 0), (-2, 0))
        near = (self.beside.texts.get((cell.top + down, cell.left + k)) for down, k in steps)
        return next(filter(None, chain(near, *self.choices(cell))), "")

    def caption(self, area: Area) -> str:
        """Return what the whole area is called, such as Available."""
        side, turned = (self.beside, area) if area.shape[1] > 1 else (self.above, area.transposed())
        return side.of(Area.at(*turned.corner))[0]


class Margin:
    """Finds labels to the left of an area; or, given the sheet transposed, above it."""

    def __init__(self, texts: dict[Position, str], numbers: dict[Position, float]) -> None:
        self.texts = {
            (row, column): text
            for (row, column), text in texts.items()
            if not (is_unit(text) and (row, column - 1) in texts)
        }
        self.numbers = numbers
        self.columns: dict[int, list[int]] = defaultdict(list)
        for row, column in sorted(self.texts):
            self.columns[row].append(column)

    def touches(self, area: Area) -> bool:
        return (area.top, area.left - 1) in self.texts

    def of(self, area: Area) -> list[str]:
        """Return a label for each row of the area.

        It comes from one column if that tells the rows apart, as Name does beside Unit, and
        otherwise from several, as with From and To.
        """
        run = list(islice(self.nearest_run(area), 3))
        if counted := self._counted(area, run[0][0] if run else -1):
            return counted
        return best_line([line for _, line in run], area)

    def candidates(self, area: Area) -> list[int]:
        """Return the columns that may hold the area's labels, the nearest first."""
        found: set[int] = set()
        for row in {area.top, area.bottom}:
            end = bisect_left(self.columns[row], area.left)
            found.update(self.columns[row][max(0, end - LINES_SEARCHED) : end])
        return sorted(found, reverse=True)

    def nearest_run(self, area: Area) -> Iterator[tuple[int, list[str]]]:
        """Yield the neighbouring columns that have a label in most of the rows, going left."""
        last = None
        for column in self.candidates(area):
            line = [self.texts.get((row, column), "") for row in area.rows]
            if last is not None and column != last - 1:
                return
            if last is not None and line[0]:  # a group's label is often written only once
                for k in range(1, len(line)):
                    line[k] = line[k] or line[k - 1]
            if 2 * sum(map(bool, line)) > len(line):
                yield column, line
                last = column

    def _counted(self, area: Area, nearest_text: int) -> list[str] | None:
        """Return weeks or years as labels, if a column has numbers that rise by one."""
        first = max(nearest_text + 1, area.left - LINES_SEARCHED)
        for column in range(first, area.left) if area.shape[0] > 2 else ():
            line = [self.numbers.get((row, column), 0.5) for row in area.rows]
            if line[0].is_integer() and all(b == a + 1 for a, b in pairwise(line)):
                heading = self.texts.get((area.top - 1, column), "")
                is_data = nearest_text >= 0 and nearest_text > column - 2
                return None if is_data else [f"{heading} {decimal(k)}".strip() for k in line]
        return None


def best_line(lines: list[list[str]], area: Area) -> list[str]:
    """Return one of the columns of labels, given nearest first, or as few joined as it takes."""
    outermost_first = lines[::-1] if area.shape[0] > 1 else lines
    for line in sorted(outermost_first, key=lambda line: bool(_CODE.fullmatch(line[0]))):
        if are_distinct(line):
            return line
    labels = lines[0] if lines else [""] * area.shape[0]
    for line in lines[1:]:
        if len(set(longer := list(map(joined, line, labels)))) > len(set(labels)):
            labels = longer
    return labels


def joined(*labels: str) -> str:
    return ", ".join(dict.fromkeys(filter(None, labels)))


def lengthened(ways: Choices, words: Sequence[str], at_start: bool = False) -> Choices:
    """Return the ways, followed by each of them with each of the words joined to its labels."""

    def longer(label: str, word: str) -> str:
        return label and (joined(word, label) if at_start else joined(label, word))

    return ways + [[longer(label, word) for label in way] for word in words for way in ways]


def distinct_names(
    choices: Sequence[Choices], addresses: Sequence[list[str]], avoided: Collection[str] = ()
) -> list[list[str]]:
    """Give each area its first choice that clashes with no other, or else add addresses."""
    options = []
    for ways, places in zip(choices, addresses, strict=True):
        blank = [""] * len(places)
        fullest = max(reversed(ways), key=lambda way: len(set(way) - {""}), default=blank)
        placed = [f"{n} ({at})" if n else at for n, at in zip(fullest, places, strict=True)]
        usable = (way for way in ways if 2 * sum(map(bool, way)) > len(way))
        filled = ([name or at for name, at in zip(way, places, strict=True)] for way in usable)
        options.append([*filter(are_distinct, filled), placed])
    while True:
        uses = Counter(chain(avoided, (name for ways in options for name in ways[0])))
        clashing = [ways for ways in options if ways[1:] and any(uses[n] > 1 for n in ways[0])]
        if not clashing:
            break
        for ways in clashing:
            del ways[0]
    taken: Counter[str] = Counter()

    def numbered(name: str) -> str:
        taken[name] += 1
        return name if taken[name] == 1 else numbered(f"{name} #{taken[name]}")

    return [list(map(numbered, ways[0])) for ways in options]


def are_distinct(labels: list[str]) -> bool:
    return len(set(labels)) == len(labels)


def _label(value: object) -> str:
    if not isinstance(value, str) or isinstance(value, ErrorCode) or looks_fuzzy(value):
        return ""
    label = plain_name(one_line(value.replace("\u200b", ""))).rstrip(" :=")
    is_name = any(map(str.isalnum, label)) and not _NO_NAMES.fullmatch(label.lower())
    return label if is_name and len(label) <= LONGEST_LABEL else ""
