"""Bounds for a convex program, from tangents: they lie above a concave objective and outside
convex rows, so the LP over any set of them can only overestimate."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuzzycore.engine.budget import Unfinished, budget
from fuzzycore.engine.highs import ScaledSolver
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import EPSILON, PROBE
from fuzzycore.judging.proof import is_proved
from fuzzycore.methods.frank_wolfe.climbing import Climb
from fuzzycore.methods.frank_wolfe.moves import nearest_point
from fuzzycore.methods.frank_wolfe.program import NUDGES, Program
from fuzzycore.model.calculus import Function
from fuzzycore.model.formula import constant
from fuzzycore.numbers.trapezoids import Floats

MOST_ROUNDS = 60


class Proof(NamedTuple):
    bound: float
    holds: bool
    size: float
    """This measures the objective's terms or, where they vanish, what the climb gained."""


class _Tangents:
    """The LP's columns are the move from a centre, and the gain over the objective there."""

    def __init__(self, program: Program, centre: Floats, level: float) -> None:
        self.program, self.centre, self.level = program, centre, level
        self.lp: Polyhedron = program.region.around(centre).with_columns(1, -math.inf)
        self.lows, self.highs = np.array(list(program.box.values())).T

    def add(self, points: list[Floats]) -> None:
        rows, sides, origins = [], [], []
        for point in np.clip(points, self.lows, self.highs):
            for k, function in enumerate(self.program.functions):
                for nudge in (0.0, *NUDGES):
                    at = point + nudge * (self.program.inside - point) if nudge else point
                    value, gradient = self.program.tangent(function, at)
                    if abs(value) < 1e15 and np.abs(gradient).max() < 1e15:
                        height = value + gradient @ (self.centre - at)
                        rows.append(np.append(gradient, 0.0) if k else np.append(-gradient, 1.0))
                        side = -height if k else height - self.level
                        # A side of mere rounding would mislead the solver's scaling.
                        sides.append(side if abs(side) > 10 * EPSILON * function.size(at) else 0.0)
                        origins.append(self.program.curves[k - 1].row if k else -1)
                        break
        if rows:
            self.lp = self.lp.with_rows(np.array(rows), upper=sides, origins=origins)


def proof_of(program: Program, found: Climb) -> Proof:
    if found.is_endless or not program.is_convex:
        return Proof(np.inf, False, 0.0)
    gain = found.value - program.objective.value(found.points[0])
    size = program.objective.size(found.x) + min(10.0, 10 * gain)
    bound = upper_bound(program, found.x, size)
    return Proof(bound, is_proved(found.value, bound, size), size)


def upper_bound(program: Program, x: Floats, size: float) -> float:
    """Return a bound on the objective, tightened until it proves x optimal or rounds run out."""
    value, width = program.objective.value(x), len(x)
    tangents, gain = _Tangents(program, x, value), np.eye(1, width + 1, width)[0]
    bound, unit, points = math.inf, float(np.abs(x).max()) or 1.0, [x]
    with suppress(Unfinished):
        for round_number in range(MOST_ROUNDS):
            budget().check()
            tangents.add(points)
            best = ScaledSolver(tangents.lp).maximize_in_full(gain)
            bound = min(bound, value + max(best.value, 0.0)) if best.found else bound
            if is_proved(value, bound, size):
                break
            if not best.found:
                limits = np.append(np.full(width, unit), math.inf)
                best = ScaledSolver(
                    program.within(np.zeros(width + 1), limits, tangents.lp)
                ).maximize_in_full(gain)
            move = best.x[:-1] if best.found else np.zeros(width)
            near = PROBE * unit / max(float(np.abs(move).max()), PROBE * unit)
            points = [x + near * move, x + math.sqrt(near) * move, x + move]
            if round_number == 0 and width <= 200:
                points += [
                    x + sign * PROBE * unit * axis for axis in np.eye(width) for sign in (1, -1)
                ]
    return bound


def empty_outer_region(program: Program, near: Floats) -> Polyhedron | None:
    """Return tangents to convex rows that leave no point, which proves that there is no plan."""
    flat = Function(constant(0.0), program.problem.variables)
    tangents, point = _Tangents(replace(program, objective=flat), near, 0.0), near
    for _ in range(MOST_ROUNDS):
        tangents.add([point])
        found = nearest_point(tangents.lp, np.append(point - near, 0.0))
        if found is None:
            return tangents.lp
        point = near + found[:-1]
    return None
