"""Moving within a program: along a line, to a nearby optimum, and to a feasible start."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, brentq, minimize

from fuzzycore.engine.budget import budget
from fuzzycore.engine.linear import LinearSolver
from fuzzycore.engine.mixtures import Smooth
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import EPSILON, ROUNDING
from fuzzycore.methods.frank_wolfe.program import NonlinearRow, Program
from fuzzycore.numbers.trapezoids import Floats

SHARES = np.linspace(0.0, 1.0, 17)
MOST_DENSE_ENTRIES = 60_000
"""The correction on all variables at once is dense, so it is left out above this size."""


def best_share(program: Program, x: Floats, y: Floats) -> float:
    """Return the share of the way from x to y at which the objective is greatest."""
    values = np.nan_to_num(program.objective.values(x + SHARES[:, None] * (y - x)), nan=-np.inf)
    best = int(values.argmax())

    def slope(share: float) -> float:
        value, gradient = program.smooth(program.objective, x + share * (y - x))
        is_defined = np.isfinite(value) and np.isfinite(gradient).all()
        return float(gradient @ (y - x)) if is_defined else -1e300

    here = slope(SHARES[best])
    other = min(max(best + (1 if here > 0 else -1), 0), len(SHARES) - 1)
    if np.sign(here) * np.sign(slope(SHARES[other])) >= 0:
        return float(SHARES[best])
    share = float(brentq(slope, SHARES[best], SHARES[other], xtol=EPSILON, disp=False))
    is_better = program.objective.value(x + share * (y - x)) >= values[best]
    return share if is_better else float(SHARES[best])


def corrected(
    program: Program, x: Floats, reach: float, goal: Smooth | None = None
) -> Floats | None:
    """Return a local optimum within move limits, on the true rows, if SLSQP finds one."""
    region = program.within(x, reach)
    if region.width * (region.width + region.height) > MOST_DENSE_ENTRIES:
        return None
    objective = goal or (lambda point: program.smooth(program.objective, point))
    unit = float(np.abs(x).max()) or min(reach, 1.0)
    start, gradient = objective(x)
    size = max(abs(start), min(float(np.abs(gradient).max()) * unit, 1e3 * abs(start) or 1.0))
    size = max(size, ROUNDING) if size else unit**2

    def loss(scaled: Floats) -> tuple[float, Floats]:
        budget().check()
        value, slope = objective(scaled * unit)
        if not (abs(value) < 1e200 and (np.abs(slope) < 1e200).all()):
            return 1e12, np.zeros(len(x))
        return (start - value) / size, -slope * unit / size

    def nonlinear_row(curve: NonlinearRow) -> dict[str, Any]:
        factor = -1 / (curve.function.size(x) or 1.0)
        return {
            "type": "eq" if curve.is_equality else "ineq",
            "fun": lambda u: np.nan_to_num(
                factor * program.smooth(curve.function, u * unit)[0], nan=-1e6
            ),
            "jac": lambda u: np.nan_to_num(
                factor * unit * program.smooth(curve.function, u * unit)[1]
            ),
        }

    rows = [*_linear_rows(region, unit), *map(nonlinear_row, program.curves)]
    bounds = Bounds(region.lower / unit, region.upper / unit)
    options = {"ftol": 10 * EPSILON, "maxiter": 150}
    with np.errstate(all="ignore"):
        found = minimize(
            loss,
            x / unit,
            jac=True,
            method="SLSQP",
            bounds=bounds,
            constraints=rows,
            options=options,
        )
    point = np.clip(
        np.where(np.abs(found.x) < ROUNDING, 0.0, found.x * unit), region.lower, region.upper
    )
    return _onto_nonlinear_rows(program, point, 3)


def nearest_point(region: Polyhedron, wanted: Floats) -> Floats | None:
    """Return the region's nearest point in the 1-norm, or None if the region is empty."""
    if region.contains(wanted):
        return wanted
    identity, width = sparse.eye_array(region.width), region.width
    lifted = region.with_columns(2 * width).with_rows(
        sparse.hstack([identity, identity, -identity]), wanted, wanted
    )
    nearest = LinearSolver(lifted).maximize_in_full(np.append(np.zeros(width), -np.ones(2 * width)))
    return nearest.x[:width] if nearest.found else None


def feasible_starts(program: Program, first: Floats, tries: int) -> Iterator[Floats]:
    """Yield feasible points at which every formula has a value: near `first`, then scattered."""
    for guess in _guesses(program, first, tries):
        budget().check()
        if program.undefined_at(guess):
            continue
        point: Floats | None = guess
        if not program.is_feasible(guess):
            point = corrected(program, guess, np.inf, _closeness_to(guess))
        if point is None:
            point = _onto_nonlinear_rows(program, guess, 40)
        if point is not None and not program.undefined_at(point):
            yield point


def _guesses(program: Program, first: Floats, tries: int) -> Iterator[Floats]:
    yield first
    yield program.inside
    random, unit = np.random.default_rng(0), max(1.0, float(np.abs(program.inside).max()))
    for attempt in range(tries):
        solver = LinearSolver(
            program.within(program.inside, unit * (3.0, 30.0, 1000.0)[attempt % 3])
        )
        vertices = [solver.maximize_in_full(random.normal(size=len(first))).x for _ in range(2)]
        yield random.dirichlet([1.0, 0.5, 0.2]) @ np.array([*vertices, program.inside])


def _closeness_to(target: Floats) -> Callable[[Floats], tuple[float, Floats]]:
    return lambda x: (-float((x - target) @ (x - target)) / 2, target - x)


def _onto_nonlinear_rows(program: Program, x: Floats, steps: int) -> Floats | None:
    """Take Newton's steps onto the nonlinear rows, which SLSQP can miss by a hair."""
    for _ in range(steps):
        if not np.isfinite(x).all() or program.is_feasible(x):
            break
        tangents = program.linearised(x)
        step = nearest_point(tangents.around(x), np.zeros(len(x)))
        if step is None:
            return None
        x = np.clip(x + step, tangents.lower, tangents.upper)
    return x if program.is_feasible(x) else None


def _linear_rows(region: Polyhedron, unit: float) -> list[dict[str, Any]]:
    matrix = region.matrix.toarray()
    sizes = np.abs(matrix).max(axis=1, initial=0.0)
    used, equal = sizes > 0, region.row_lower == region.row_upper
    rows = []
    for kind, chosen, sign, sides in (
        ("eq", equal, 1, region.row_lower),
        ("ineq", ~equal & np.isfinite(region.row_lower), 1, region.row_lower),
        ("ineq", ~equal & np.isfinite(region.row_upper), -1, region.row_upper),
    ):
        if (kept := chosen & used).any():
            a = sign * matrix[kept] / sizes[kept, None]
            b = sign * sides[kept] / (sizes[kept] * unit)
            rows.append(
                {"type": kind, "fun": lambda u, a=a, b=b: a @ u - b, "jac": lambda _, a=a: a}
            )
    return rows
