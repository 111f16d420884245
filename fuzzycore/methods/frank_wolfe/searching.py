"""Looking beyond one climb: for a better hill, and for a best value that no plan attains."""

from collections.abc import Iterator

import numpy as np

from fuzzycore.engine.highs import ScaledSolver
from fuzzycore.engine.linear import rising_direction
from fuzzycore.engine.tolerances import PROOF, TINY
from fuzzycore.methods.frank_wolfe.climbing import first_reach
from fuzzycore.methods.frank_wolfe.moves import nearest_point
from fuzzycore.methods.frank_wolfe.program import Program
from fuzzycore.numbers.trapezoids import Floats

MOST_AXES = 30
RANDOM_VERTICES = 12
MIXTURES = 400
STRIDES = 10.0 ** np.arange(-2, 13)
"""Along a ray, in multiples of the plan's own size."""


def promising_starts(program: Program, count: int) -> list[Floats]:
    """Return the best of many vertices, where a convex objective peaks, and of points between."""
    random, width, inside = np.random.default_rng(0), program.region.width, program.inside
    axes = np.eye(width)[random.permutation(width)[:MOST_AXES]]
    solver = ScaledSolver(program.region)
    limited = ScaledSolver(program.within(inside, 3 * first_reach(program, inside)))
    found = [
        best.x if (best := solver.maximize_in_full(way)).found else limited.maximize_in_full(way).x
        for way in (*axes, *-axes, *random.normal(size=(RANDOM_VERTICES, width)) / solver.scale)
    ]
    vertices = np.unique([inside, *(x for x in found if x.size)], axis=0)
    mixtures = random.dirichlet(np.full(len(vertices), 2 / len(vertices)), MIXTURES) @ vertices
    starts = []
    for points, most in ((vertices, count), (mixtures, count)):
        values = program.objective.values(points)
        usable = np.flatnonzero(np.isfinite(values) & ~program.violations(points).any(axis=0))
        starts += list(points[usable[np.argsort(-values[usable])[:most]]])
    return starts


def fading_direction(program: Program, start: Floats, x: Floats) -> Floats | None:
    """Return a ray from x on which the objective still rises by ever less, as −exp(−x) does."""
    gradient, region = program.smooth(program.objective, x)[1], program.region
    cone, unit = region.directions(), float(np.abs(x).max()) or 1.0
    if not (np.isfinite(gradient).all() and (cone.lower < cone.upper).any()):
        return None
    for direction in _rays(
        program, np.sign(np.where(gradient == 0, x - start, gradient)), x - start
    ):
        if _rises_at(program, x, direction):
            points = x + unit * STRIDES[:, None] * direction
            slopes = (program.objective.with_gradient(point)[1] @ direction for point in points)
            is_inside = not any(map(program.broken_curves, points[::7]))
            if is_inside and not any(slope < 0 for slope in slopes):
                return direction
    return None


def followed_direction(program: Program, start: Floats, x: Floats) -> Floats | None:
    """Return the nearest direction to a runaway's, among those that break no row."""
    way = (x - start) / (np.abs(x - start).max() or 1.0)
    ray = nearest_point(program.region.directions(), np.where(np.abs(way) > PROOF, way, 0.0))
    if ray is None or np.abs(ray).max() < 0.5:
        return None
    if program.problem.objective.is_linear and not program.curves:
        # In mixed units, the entries that were dropped as small can be the ones that gain.
        exact = rising_direction(program.region, program.objective.with_gradient(start)[1])
        ray = exact if exact.any() else ray
    return np.asarray(ray / np.abs(ray).max())


def _rays(program: Program, signs: Floats, move: Floats) -> Iterator[Floats]:
    cone = program.region.directions()
    for j in np.flatnonzero(signs)[: 10 * MOST_AXES]:
        if cone.contains(axis := signs * (np.arange(len(signs)) == j)):
            yield axis
    if program.region.height and (ray := rising_direction(program.region, move)).any():
        yield ray


def _rises_at(program: Program, x: Floats, direction: Floats) -> bool:
    """Return whether the objective rises this way, even by a slope too small for a float."""

    def slope(back: float) -> float:
        gradient = program.objective.with_gradient(x - back * direction)[1][direction != 0]
        rise, size = gradient @ direction[direction != 0], np.abs(gradient).sum()
        return float(rise) if not abs(rise) <= PROOF * size else 0.0

    if slope(0.0):
        return slope(0.0) > 0
    near, far = 0.0, float(np.abs(x[direction != 0]).max())
    for _ in range(60 if slope(far) > 0 else 0):
        half = (near + far) / 2
        near, far = (near, half) if slope(half) else (half, far)
    return 0 < slope(far) < TINY
