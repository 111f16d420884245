"""Proving the optimum of a large, smooth EA without any LP.

EA is concave, so it lies under its tangent at x. If no entry of the gradient g is positive, the
tangent is greatest at the lower bounds, and EA can gain at most −g·(x − lower). Newton's method on
EA + μ Σ log(x − lower) leads to just such points, with a gap of μ for each variable.
"""

import numpy as np
import scipy
from scipy import sparse

from fuzzycore.engine.budget import budget
from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import ROUNDING, SEARCH_GAP, SMALL_SHARE, TINY
from fuzzycore.methods.penalty.cuts import Search
from fuzzycore.methods.penalty.expectation import Expectation, crossing
from fuzzycore.model.problem import Sparse
from fuzzycore.numbers.trapezoids import Floats

LEAST_HINGES = 2_500
"""Below this, cutting planes are about as fast."""
GAP = 2 * SEARCH_GAP
RUNAWAY = 1e12
"""A plan this large is on its way to infinity, which the cuts can prove."""
KEPT = 0.01
"""The share of a room or a price that a step must leave, so that none reaches 0."""
MOST_STEPS = 150


def suits_barrier(expectation: Expectation, region: Polyhedron) -> bool:
    is_open = not region.height and np.isfinite(region.lower).all() and np.isinf(region.upper).all()
    is_smooth = not region.integer.any() and not expectation.is_crisp.any()
    return bool(is_open and is_smooth and expectation.count >= LEAST_HINGES)


def maximize_by_barrier(expectation: Expectation, lower: Floats) -> Search:
    """Return a proved optimum, or else a `limit` from which cutting planes can take over."""
    room = _rough_optimum(expectation, lower) - lower
    value, gradient = expectation.with_gradient(lower + room)
    if not (0 < room.max() < RUNAWAY and value):
        return Search("limit", np.empty(0))
    mu = 50 * GAP * abs(value) / len(room)
    room = _off_the_bounds(expectation, room, gradient, mu)
    prices = mu / room
    for step in range(MOST_STEPS):
        value, gradient = expectation.with_gradient(lower + room)
        if gradient.max() <= 0 and (gap := -float(gradient @ room)) <= 2.5 * GAP * abs(value):
            x = _off_the_barrier(expectation, lower, room, gradient)
            return Search("optimal", x, expectation.value(x), value + gap)
        if budget().spent or room.max() > RUNAWAY:
            break
        budget().report(step / 60, "Newton steps")
        pull = gradient + mu / room
        # EA is flat wherever no residual changes sign; the second term keeps steps there short.
        stiffness = prices / room + np.abs(pull) / (0.3 * room.mean())
        move = _newton_move(_curvature_root(expectation, lower + room), stiffness, pull)
        share, trial = _line_search(expectation, lower, room, move, mu, value)
        prices = np.maximum(
            prices + share * (mu / room - prices - prices / room * move), KEPT * prices
        )
        room = trial
        prices = np.clip(prices, KEPT * mu / room, mu / room / KEPT)
        mu = max(0.3 * mu, GAP * abs(value) / len(room)) if share >= 0.5 else mu
    return Search("limit", lower + room, expectation.value(lower + room))


def _off_the_bounds(expectation: Expectation, room: Floats, gradient: Floats, mu: float) -> Floats:
    """Move each variable out as far as the barrier would hold it against its slope."""
    least_slope = 0.1 * np.abs(expectation.linear).mean() + TINY
    return np.asarray(np.maximum(room, mu / np.maximum(np.abs(gradient), least_slope)))


def _line_search(
    expectation: Expectation, lower: Floats, room: Floats, move: Floats, mu: float, value: float
) -> tuple[float, Floats]:
    """Halve the move until EA with its barrier does not fall, and return its share and room."""
    height, share = value + mu * np.log(room).sum(), 2.0
    while (share := share / 2) > SMALL_SHARE**2:
        trial = np.maximum(room + share * move, KEPT * room)
        reached = expectation.value(lower + trial) + mu * np.log(trial).sum()
        if reached >= height - ROUNDING * abs(height):
            break
    return share, trial


def _rough_optimum(expectation: Expectation, lower: Floats) -> Floats:
    def loss(x: Floats) -> tuple[float, Floats]:
        value, gradient = expectation.with_gradient(x)
        return -value, -gradient

    def stop_in_time(_: Floats) -> None:
        if budget().spent:
            raise StopIteration

    bounds = scipy.optimize.Bounds(lower, lower + 10 * RUNAWAY)
    options = {"maxiter": 300, "maxcor": 5}
    found = scipy.optimize.minimize(
        loss,
        lower,
        jac=True,
        method="L-BFGS-B",
        bounds=bounds,
        options=options,
        callback=stop_in_time,
    )
    return np.asarray(found.x)


def _curvature_root(expectation: Expectation, x: Floats) -> Sparse:
    """Return J such that −JᵀJ is the Hessian. Only hinges whose crossing level moves count."""
    residuals = expectation.residuals(x)
    curving = np.flatnonzero(residuals[0] * residuals[1] < 0)
    level = crossing(residuals[:, curving])
    shares = np.stack([1 - level, level])
    price = (expectation.prices[:, curving] * shares).sum(axis=0)
    shares *= np.sqrt(price / np.abs(residuals[0, curving] - residuals[1, curving]))
    at_zero, at_one = (expectation.slopes[rows] for rows in (curving, curving + expectation.count))
    return sparse.diags_array(shares[0]) @ at_zero + sparse.diags_array(shares[1]) @ at_one


def _newton_move(root: Sparse, stiffness: Floats, pull: Floats) -> Floats:
    transposed, shape = root.T.tocsr(), (len(pull), len(pull))
    diagonal = transposed.multiply(transposed).sum(axis=1) + stiffness
    system = sparse.linalg.LinearOperator(
        shape, lambda v: transposed @ (root @ v) + stiffness * v, dtype=float
    )
    scaling = sparse.linalg.LinearOperator(shape, lambda v: v / diagonal, dtype=float)
    return np.asarray(sparse.linalg.cg(system, pull, rtol=SMALL_SHARE, maxiter=400, M=scaling)[0])


def _off_the_barrier(
    expectation: Expectation, lower: Floats, room: Floats, gradient: Floats
) -> Floats:
    """Put variables that only the barrier holds off their bounds on them, if that loses nothing."""
    is_held = room / room.mean() < -gradient / np.abs(gradient).mean() * 0.01
    tidy = lower + np.where(is_held, 0.0, room)
    return tidy if expectation.value(tidy) >= expectation.value(lower + room) else lower + room
