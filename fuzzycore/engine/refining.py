"""Bringing an LP's point into its rows, when HiGHS's absolute tolerance let it out of one.

The LP is solved again for the move from that point, magnified until the excess is plain to see.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from fuzzycore.engine.highs import ScaledSolver, Solution
from fuzzycore.engine.newton import NewtonSystem
from fuzzycore.engine.polyhedron import Polyhedron, difference
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tolerances import FEASIBILITY, ROUNDING, SMALL_SHARE, TIE, TINY
from fuzzycore.numbers.trapezoids import Floats

ROUNDS = 3


def maximize_refined(solver: ScaledSolver, region: Polyhedron, cost: Floats) -> Solution:
    """Maximise, and mend a point that breaks a row. The final check finds any that is left."""
    found = solver.maximize(cost)
    for _ in range(ROUNDS if found.status == "optimal" else 0):
        if not region.broken_rows(found.x).any():
            break
        x = _without_dust(region, found.x, solver.scale)
        if (broken := region.broken_rows(x)).any():
            excess = float(solver.scaled_excess(region.excess(x))[broken].max())
            zoom = 1 / max(excess, ROUNDING)
            move = solver.best_move(region, _moves(region, x, zoom), cost)
            if move.status == "infeasible" and excess > ROUNDING:
                return move
            if move.status != "optimal":
                break
            x = np.clip(difference(move.x / zoom, -x), region.lower, region.upper)
        value = float(cost @ x)
        found = Solution("optimal", x, value, value + found.bound - found.value)
    return found


def brought_inside(region: Polyhedron, x: Floats) -> Floats:
    """Return a point that rounding has put outside the region, moved back into it."""
    if not region.broken_rows(x).any():
        return x
    factors = scale_factors(region.relaxed())
    for _ in range(ROUNDS):
        x = _without_dust(region, x, factors[1])
        if not (broken := region.broken_rows(x)).any():
            break
        x = _nearest(region, x, 1 / float((region.excess(x) * factors[0])[broken].max()), *factors)
    return x


def projected(region: Polyhedron, x: Floats) -> Floats:
    """Move an interior point onto the rows that it misses, each variable as its room allows."""
    is_held = region.row_lower == region.row_upper
    # The first round also mends what the proof would let pass, so that a balance adds up.
    for allowance in (ROUNDING, *[FEASIBILITY] * (2 * ROUNDS - 1)):
        if not (broken := region.broken_rows(x, allowance)).any():
            break
        is_held = is_held | broken
        rows = region.only(is_held)
        room = np.minimum(np.minimum(x - region.lower, region.upper - x), np.abs(x).max())
        system = NewtonSystem(rows.matrix, np.ones(rows.height, dtype=bool))
        stiffness = np.where(room > 0, 1 / np.maximum(room**2, TINY), np.inf)
        solve = system.factorised(rows.matrix, stiffness, np.zeros(rows.height))
        used = rows.matrix @ x
        move, _ = solve(np.zeros(len(x)), np.clip(used, rows.row_lower, rows.row_upper) - used)
        # A row whose terms should all be 0 is broken by whatever is left of one of them.
        x = np.where(np.abs(x + move) < SMALL_SHARE * np.abs(x), 0.0, x + move)
        x = np.clip(x, region.lower, region.upper)
    return x


def _nearest(region: Polyhedron, x: Floats, zoom: float, rows: Floats, units: Floats) -> Floats:
    """Return the nearest point of the region that has the same integer values."""
    moves, stays = _moves(region, x, zoom), np.tile(region.integer, 2)
    both = replace(
        moves,
        matrix=sparse.hstack([moves.matrix, -moves.matrix], format="csr"),
        lower=np.zeros(2 * len(x)),
        upper=np.where(stays, 0.0, np.append(moves.upper, -moves.lower)),
        integer=np.zeros(2 * len(x), dtype=bool),
    )
    found = ScaledSolver(both, factors=(rows, np.tile(units, 2))).maximize(-np.tile(1 / units, 2))
    if not found.found:
        return x
    move = (found.x[: len(x)] - found.x[len(x) :]) / zoom
    return np.clip(difference(move, -x), region.lower, region.upper)


def _moves(region: Polyhedron, x: Floats, zoom: float) -> Polyhedron:
    """Return the magnified moves from x. Rows that hold are not asked to hold any better."""
    moves, holds = region.around(x), ~region.broken_rows(x)
    give = ROUNDING * (region.sizes @ np.abs(x))
    lower = np.where(holds, np.minimum(moves.row_lower, -give), moves.row_lower)
    upper = np.where(holds, np.maximum(moves.row_upper, give), moves.row_upper)
    moves = replace(moves, lower=zoom * moves.lower, upper=zoom * moves.upper)
    return replace(moves, row_lower=zoom * lower, row_upper=zoom * upper)


def _without_dust(region: Polyhedron, x: Floats, units: Floats) -> Floats:
    """Return x with its near-zeros set to 0, if that mends rows whose terms should all be 0."""
    is_dust = (np.abs(x) < TIE * units) & (region.lower <= 0) & (region.upper >= 0)
    cleaned = np.where(is_dust, 0.0, x)
    return cleaned if region.broken_rows(cleaned).sum() < region.broken_rows(x).sum() else x
