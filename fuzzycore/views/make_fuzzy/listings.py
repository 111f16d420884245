"""What is uncertain in a problem and what may give way, and the scopes that can be picked."""

import re
from collections import Counter
from functools import lru_cache

import numpy as np

from fuzzycore.formats.text.notation import Notation
from fuzzycore.model.places import OF_OBJECTIVES, Place, fuzzy_places
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import figure
from fuzzycore.numbers.trapezoids import Floats, as_corners, middle
from fuzzycore.views.tables import Cell, Table, by_columns

MOST_SINGLES = 2_000
"""More would slow the list. Any scope can still be typed into it."""
NAMED_UNCERTAINTIES = 7
_KINDS = {
    "matrix": "coefficients",
    "rhs": "limits",
    "penalty": "penalties",
    "tolerance": "tolerances",
}


@lru_cache(maxsize=8)
def number_scopes(problem: Problem) -> dict[str, str]:
    """By its name in words, the widest first."""
    rows, matrix = problem.rows, problem.rows.matrix
    goals = " and ".join(objective.name for objective in problem.objectives)
    scopes = {f"All numbers of {goals}": "objective", "All limits": "rhs"}
    scopes["All coefficients of the rows"] = "matrix"
    scopes |= {"All penalties": "penalties"} if rows.has_penalty.any() else {}
    scopes |= {
        f"Limits of {words}": f"{scope}.rhs" for words, scope in _families(rows.names).items()
    }
    scopes |= {f"Limit of {name}": f"{name}.rhs" for name in rows.names[:MOST_SINGLES]}
    lines = [
        *(o.name for o in problem.objectives if problem.objectives[1:]),
        *rows.names[:MOST_SINGLES],
    ]
    scopes |= {f"Row {name}: its coefficients": f"{name}.*" for name in lines}
    scopes |= {
        f"Columns {words}": f"*.{scope}" for words, scope in _families(problem.variables).items()
    }
    scopes |= {f"Column {name}": f"*.{name}" for name in problem.variables[:MOST_SINGLES]}
    singles = [
        (o.name, problem.variables[j])
        for o in problem.objectives
        for j in np.flatnonzero(o.numerator[:-1].any(axis=1))[:MOST_SINGLES]
    ]
    entries = zip(matrix.entry_rows[:MOST_SINGLES], matrix.columns, strict=False)
    singles += [(rows.names[i], problem.variables[j]) for i, j in entries]
    return scopes | {f"{name} in {line}": f"{line}.{name}" for line, name in singles}


def row_choices(problem: Problem) -> dict[str, list[str]]:
    """By their name in words, the rows that are meant."""
    names, senses = problem.rows.names, problem.rows.senses.tolist()
    choices = {
        f"All {sign} rows": meant
        for sense, sign in (("<=", "≤"), (">=", "≥"))
        if len(meant := [name for name, own in zip(names, senses, strict=True) if own == sense]) > 1
    }
    for words, scope in _families(names).items():
        choices[f"All of {words}"] = [name for name in names if name.startswith(scope[:-1])]
    return choices | {name: [name] for name in names[:MOST_SINGLES]}


def _families(names: tuple[str, ...]) -> dict[str, str]:
    """Names that begin with the same word."""
    stems = Counter(m[0] for name in names if (m := re.match(r"[^\W\d_]+([_ ,\[(]|(?=\d))", name)))
    return {f"{stem}… ({n:,})": f"{stem}*" for stem, n in stems.items() if 2 < n < len(names)}


@lru_cache(maxsize=8)
def uncertainties_listed(problem: Problem) -> Table:
    """A line a number; or where there are many of a kind, one for each share among them."""
    kinds: dict[str, list[Place]] = {}
    for place in fuzzy_places(problem):
        own = problem.objectives[place.owner].name if place.kind in OF_OBJECTIVES else ""
        kind = f"numbers of {own}" if own else _KINDS.get(place.kind, "coefficients")
        kinds.setdefault(kind, []).append(place)
    lines: list[list[Cell]] = []
    for kind, places in kinds.items():
        if len(places) <= NAMED_UNCERTAINTIES:
            lines += [[place.name(problem), _range(place)] for place in places]
            continue
        shares = Counter(map(_share, places))
        usual = shares.most_common(NAMED_UNCERTAINTIES if len(shares) <= NAMED_UNCERTAINTIES else 0)
        for share, number in usual:
            alone = next(place for place in places if _share(place) == share)
            lines.append(
                [f"{number:,} {kind}", share]
                if number > 1
                else [alone.name(problem), _range(alone)]
            )
        lines += [[f"{len(places):,} {kind}", "each its own"]] * (not usual)
    return Table(
        "Uncertain now", ["Uncertain now", "Range"], lines, "Every number is exact." * (not lines)
    )


def _range(place: Place) -> str:
    low, first, last, high = (figure(corner) for corner in place.corners)
    return f"{low} to {high}, likely {first if first == last else f'{first} to {last}'}"


def _share(place: Place) -> str:
    low, first, last, high = place.corners
    size = abs(first + last) / 2
    if not size or first != last:
        return "each its own"
    down, up = (figure(100 * reach / size, 3) for reach in (first - low, high - last))
    return f"± {up}%" if down == up else f"−{down}% to +{up}%"


def allowances_listed(problem: Problem, shadow_prices: Floats) -> Table:
    rows = problem.rows

    def allowance(i: int) -> str:
        parts = [
            words.format(Notation().number(as_corners(numbers[i])))
            for words, numbers in (
                ("at {} a unit", rows.penalty),
                ("by {} at most", rows.tolerance),
            )
            if not np.isnan(numbers[i, 0])
        ]
        return ", or ".join(parts) or "no: hard"

    is_soft = rows.has_penalty | rows.has_tolerance
    columns: dict[str, list[Cell] | Floats] = {
        "Row": list(rows.names),
        "Limit": middle(rows.rhs),
        "Shadow price": shadow_prices,
        "May be broken": list(map(allowance, range(len(rows)))),
    }
    order = np.lexsort((-np.nan_to_num(shadow_prices), ~is_soft))
    return by_columns("Limits", columns, order)._replace(digits=4)
