"""The optimal value from the worst data to the best, at each α."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from fuzzycore.engine.budget import Unfinished, budget
from fuzzycore.engine.tolerances import FEASIBILITY, NOISE, PROBE
from fuzzycore.methods.frank_wolfe.climbing import climb
from fuzzycore.methods.frank_wolfe.moves import corrected, feasible_starts, nearest_point
from fuzzycore.methods.frank_wolfe.program import Family
from fuzzycore.methods.frank_wolfe.proof import empty_outer_region, proof_of
from fuzzycore.methods.frank_wolfe.searching import promising_starts
from fuzzycore.model.errors import InputError
from fuzzycore.numbers.trapezoids import Floats, cut, middle

ALPHAS = np.linspace(1.0, 0.0, 6)
FURTHER_STARTS = 2
"""A problem that is not convex gets this many more starts at vertices, and as many between."""


class End(NamedTuple):
    """The value is that of the maximisation: −∞ with no plan, +∞ with no best one."""

    value: float
    x: Floats
    is_proved: bool = True


class Level(NamedTuple):
    alpha: float
    pessimistic: End
    optimistic: End


def levels_of(family: Family, core: End) -> list[Level]:
    """Return the worst and the best optimum from α = 1 down, as far as time allows."""
    if not family.problem.is_fuzzy:
        return [Level(float(alpha), core, core) for alpha in ALPHAS]
    levels, worst, best = [], core, core
    numbers = (family.numbers, family.problem.rows.matrix.corners, family.problem.rows.rhs)
    has_sharp_cores = all((part[:, 1] == part[:, 2]).all() for part in numbers)
    with suppress(Unfinished):
        for alpha in ALPHAS.tolist():
            if alpha == 1 and has_sharp_cores:
                levels.append(Level(alpha, core, core))
                continue
            # A wider cut holds the narrower one, so neither end can turn back.
            worse = _end(family, alpha, True, worst.x, core.x)
            better = _end(family, alpha, False, best.x, core.x)
            worst = min(worse, worst, key=lambda end: end.value)._replace(is_proved=worse.is_proved)
            best = max(better, best, key=lambda end: end.value)._replace(is_proved=better.is_proved)
            levels.append(Level(alpha, worst, best))
            budget().report(len(levels) / len(ALPHAS), "Solving at each α")
    return levels


def _end(family: Family, alpha: float, pessimistic: bool, last: Floats, fallback: Floats) -> End:
    near, sign = last if np.isfinite(last).all() else fallback, -1 if pessimistic else 1
    low, high = cut(family.numbers, alpha)
    wanted = sign * family.helps
    values = np.where(wanted > 0, high, np.where(wanted < 0, low, middle(family.numbers)))
    end = _optimum(family, values, (alpha, pessimistic), near)

    def attempt(trial: float, k: int) -> float:
        nonlocal end
        changed = np.where(np.arange(len(values)) == k, trial, values)
        found = _optimum(family, changed, (alpha, pessimistic), near)
        if sign * found.value > sign * end.value:
            end, values[k] = found, trial
        return float(np.clip(-sign * found.value, -1e30, 1e30))

    # Numbers that can act either way are searched one by one: both ends, and between at α = 0.
    for k in np.flatnonzero((wanted == 0) & (low < high)).tolist():
        attempt(low[k], k)
        attempt(high[k], k)
        if alpha == 0 and np.isfinite(end.value):
            options = {"maxiter": 12, "xatol": PROBE * (high[k] - low[k])}
            minimize_scalar(
                attempt, bounds=(low[k], high[k]), args=(k,), method="bounded", options=options
            )
    return end


def _optimum(family: Family, values: Floats, case: tuple[float, bool], near: Floats) -> End:
    budget().check()
    nowhere = np.full(len(near), np.nan)
    try:
        program = family.program(values, case)
    except InputError:  # these values leave a formula undefined
        return End(-np.inf, nowhere)
    reach = 10 * np.abs(near).max() + 1
    start = None if program.undefined_at(near) else corrected(program, near, reach)
    if start is None or program.undefined_at(start):
        first = nearest_point(program.region, near)
        start = None if first is None else next(feasible_starts(program, first, 3), None)
        if first is None:
            return End(-np.inf, nowhere)
    starts = [] if start is None else [start]
    starts += [] if program.is_convex else promising_starts(program, FURTHER_STARTS)
    if not starts:
        is_empty = program.has_convex_rows and empty_outer_region(program, near) is not None
        return End(-np.inf, nowhere, is_empty)
    # Only the image's own corners are worth a proof, and the finer climb that it needs.
    is_corner = case[0] in (0, 1)
    climbs = (climb(program, start, NOISE / 10 if is_corner else FEASIBILITY) for start in starts)
    found = max(climbs, key=lambda found: np.inf if found.is_endless else found.value)
    budget().check()
    if found.is_endless:
        return End(np.inf, nowhere, program.is_linear)
    return End(found.value, found.x, is_corner and proof_of(program, found).holds)
