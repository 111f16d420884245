"""Excel's functions that pick cells by a key or a criterion. No pick may depend on a variable."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from fnmatch import fnmatchcase
from typing import Any

import numpy as np

from fuzzycore.formats.tables.solver.expressions import Expression
from fuzzycore.formats.tables.solver.functions import average, total
from fuzzycore.formats.tables.solver.values import (
    COMPARISONS,
    Arithmetic,
    Fault,
    Grid,
    NotConstant,
    Scalar,
    as_grid,
    numeral,
)

_CRITERION = re.compile(f"({'|'.join(COMPARISONS)})?(.*)", re.S)
_WILDCARD = re.compile(r"~[*?~]|[*?]")
_Index = dict[tuple[int, Any], list[int]]


class Lookups:
    """Each range is indexed once, so that a SUMIF for every node does not scan every arc."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.a = arithmetic
        self._indices: dict[Hashable, tuple[Grid, _Index]] = {}
        self.functions: dict[str, Callable[..., Any]] = {
            "SUMIF": lambda keys, test, cells=None: self.sum_if(total, keys, test, cells),
            "AVERAGEIF": lambda keys, test, cells=None: self.sum_if(average, keys, test, cells),
            "SUMIFS": lambda cells, *pairs: self.gathered(total, cells, pairs),
            "AVERAGEIFS": lambda cells, *pairs: self.gathered(average, cells, pairs),
            "COUNTIF": self.count,
            "COUNTIFS": self.count,
            "MATCH": self.match,
            "VLOOKUP": self.down,
            "HLOOKUP": lambda key, table, *rest: self.down(key, as_grid(table).T, *rest),
            "LOOKUP": self.nearest,
            "XLOOKUP": self.beside,
        }

    def sum_if(self, combine: Callable[..., Any], keys: Any, test: Any, cells: Any) -> Any:
        return self.gathered(combine, keys if cells is None else cells, (keys, test))

    def count(self, *pairs: Any) -> Any:
        return self.gathered(lambda a, picked: float(picked.size), pairs[0], pairs)

    def gathered(self, combine: Callable[..., Any], cells: Any, pairs: Sequence[Any]) -> Any:
        cells, ranges = as_grid(cells), [as_grid(keys) for keys in pairs[::2]]
        if not pairs or len(pairs) % 2 or any(keys.shape != cells.shape for keys in ranges):
            raise Fault("its ranges and criteria do not fit each other", "#VALUE!")

        def one(*tests: Scalar) -> Any:
            fewest, *others = sorted(map(self._meeting, ranges, tests), key=len)
            self.a.spend(sum(map(len, others)) // _SET_STEPS)
            return combine(self.a, cells.flat[sorted(set(fewest).intersection(*others))])

        return self.a.each(one, *pairs[1::2])

    def match(self, key: Any, keys: Any, mode: Scalar = 1.0) -> Any:
        side = self.a.number(mode)
        return self.a.each(lambda one: self._position(one, as_grid(keys), side) + 1.0, key)

    def down(self, key: Any, table: Any, column: Any, is_sorted: Scalar = True) -> Any:
        table, side = as_grid(table), float(self.a.truth(is_sorted))

        def one(wanted: Scalar, number: Scalar) -> Any:
            k = int(self.a.number(number))
            if not 1 <= k <= table.shape[1]:
                raise Fault("its look-up points outside its table", "#REF!")
            return table[self._position(wanted, table[:, :1], side), k - 1]

        return self.a.each(one, key, column)

    def nearest(self, key: Any, keys: Any, results: Any = None) -> Any:
        keys = as_grid(keys)
        if results is None:
            table = keys.T if keys.shape[1] > keys.shape[0] else keys
            keys, results = table[:, :1], table[:, -1:]
        return self.a.each(lambda one: as_grid(results).flat[self._position(one, keys, 1)], key)

    def beside(self, key: Any, keys: Any, results: Any, missing: Scalar = None, *modes: Any) -> Any:
        """XLOOKUP."""
        keys, results = as_grid(keys), as_grid(results)
        if [self.a.number(mode) for mode in modes] not in ([], [0], [0, 0], [0, 1]):
            raise Fault("XLOOKUP is read only with an exact match from the first cell")

        def one(wanted: Scalar) -> Any:
            found = self._index(keys).get(self.a.order(wanted))
            if not found:
                return Fault.of("#N/A") if missing is None else missing
            line = results[found[:1]] if keys.shape[1] == 1 else results[:, found[:1]]
            return line if line.size > 1 and not isinstance(key, np.ndarray) else line[0, 0]

        return self.a.each(one, key)

    def _index(self, keys: Grid) -> _Index:
        """A column of a cached table is a new view each time, so views are told by their memory."""
        identity = (keys.__array_interface__["data"][0], keys.shape, keys.strides)
        if identity not in self._indices:
            self.a.spend(keys.size)
            index: _Index = defaultdict(list)
            for position, entry in enumerate(keys.flat):
                is_void = entry is None or (isinstance(entry, Fault) and entry.code)
                index[_BLANK if is_void else self.a.order(entry)].append(position)
                if isinstance(getattr(entry, "fuzzy", None), Expression):
                    index[_FUZZY].append(position)
            self._indices[identity] = keys, dict(index)
        return self._indices[identity][1]

    def _key(self, wanted: Scalar, index: _Index) -> tuple[int, Any]:
        """As text, "(1, 2, 3)" may be a label; but it cannot be compared with a number."""
        key = self.a.order(wanted)
        if key[0] == 0 and _FUZZY in index:
            raise NotConstant("a fuzzy number")
        return key

    def _position(self, wanted: Scalar, keys: Grid, side: float) -> int:
        """The first equal key; or with a side, in sorted keys, the last that is not beyond."""
        index = self._index(keys)
        key = self._key(wanted, index)
        if side:
            self.a.spend(len(index))
            test = COMPARISONS["<=" if side > 0 else ">="]
            found = [max(at) for k, at in index.items() if k[0] == key[0] and test(k, key)]
        else:
            found = self._equal(key, index)
        if not found:
            raise Fault(f"its look-up does not find {self.a.text(wanted)}", "#N/A")
        return max(found) if side else min(found)

    def _equal(self, key: tuple[int, Any], index: _Index) -> list[int]:
        if not (isinstance(key[1], str) and _WILDCARD.search(key[1])):
            return index.get(key, [])
        self.a.spend(len(index))
        fits = _wildcard_test(key[1])
        return [p for k, at in index.items() if isinstance(k[1], str) and fits(k[1]) for p in at]

    def _meeting(self, keys: Grid, criterion: Scalar) -> list[int]:
        """The positions that meet a criterion such as 3, "Leeds", ">0" or "<>D*"."""
        index, sign, wanted = self._index(keys), "", self.a.settled(criterion)
        if getattr(criterion, "fuzzy", None) and _FUZZY not in index:
            raise NotConstant("a fuzzy number")
        if isinstance(wanted, str) and (found := _CRITERION.fullmatch(wanted)):
            sign, number = found[1] or "", numeral(found[2])
            truth = {"TRUE": True, "FALSE": False}.get(found[2].upper(), found[2])
            wanted = truth if number is None else number
        key = self._key(wanted, index)
        if sign in ("<", "<=", ">", ">="):
            self.a.spend(len(index))
            test = COMPARISONS[sign]
            return [p for k, at in index.items() if k[0] == key[0] and test(k, key) for p in at]
        equal = self._equal(key, index)
        if wanted == "":
            equal = index.get(_BLANK, []) + ([] if sign else equal)
        if sign == "<>":
            self.a.spend(keys.size)
            return list(set(range(keys.size)).difference(equal))
        as_text = index.get((1, f"{key[1]:.15g}")) if key[0] == 0 else None  # "3" meets 3
        return equal + as_text if as_text else equal


_BLANK, _FUZZY = (-1, None), (-2, None)
_SET_STEPS = 20
"""Intersecting sets takes about this many times less a member than other steps do."""


def _wildcard_test(pattern: str) -> Callable[[str], bool]:
    """Through fnmatch, whose patterns cannot backtrack without end."""
    plain = re.sub(r"~([*?~])|\[", lambda found: f"[{found[1] or '['}]", pattern)
    return lambda text: fnmatchcase(text, plain)
