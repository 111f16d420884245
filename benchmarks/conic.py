"""The peer of `penalty`: EA as an exact conic model, handed straight to Clarabel.

With α turned so that a side's residual falls from u to u − w and its price from d₀ to d₁, and with
k = d₀ − d₁, its cost is the least

    d₁q/2 + k(p/6 + s/2 − w/6) + (d₀ + d₁)r/2

with s, r ≥ 0, s + r ≥ u, qw ≥ s² and pw² ≥ |w − s|³.
"""

import time

import numpy as np
from scipy import sparse

import fuzzycore as fc
from fuzzycore.judging.regions import hard_region
from fuzzycore.methods.penalty.expectation import expectation_of
from fuzzycore.model.signs import split_of
from fuzzycore.numbers.trapezoids import Floats


def by_clarabel(problem: fc.Problem) -> tuple[float, str, Floats]:
    """The seconds of Clarabel's own set-up and solve, its status, and the plan. No row may be a
    fuzzy equality with a penalty.
    """
    import clarabel

    split = split_of(problem)
    hinges, region = expectation_of(split.problem), hard_region(split.problem, 0.0)
    count, every = hinges.count, np.arange(hinges.count)
    is_turned = hinges.rises()
    first, second = (every + count * flags for flags in (is_turned, ~is_turned))
    u, u_side = hinges.slopes[first], hinges.offsets[first]
    w, w_side = u - hinges.slopes[second], u_side - hinges.offsets[second]
    dear, cheap = hinges.prices.ravel()[first], hinges.prices.ravel()[second]
    curved = np.flatnonzero(~hinges.is_crisp)
    cubic = np.flatnonzero(dear[curved] > cheap[curved])
    # The columns: x, then r for every side, s, q and w for the fuzzy ones, and p.
    widths = [region.width, count, *[len(curved)] * 3, len(cubic)]
    starts = np.cumsum([0, *widths])
    x, r, s, q, v, p = (
        sparse.eye_array(width, starts[-1], k=start, format="csr")
        for width, start in zip(widths, starts, strict=False)
    )
    k = (dear - cheap)[curved]
    cost = -hinges.linear @ x + (dear + cheap) / 2 @ r + cheap[curved] / 2 @ q
    cost = cost + k / 2 @ s - k / 6 @ v + k[cubic] / 6 @ p
    is_equal = region.row_lower == region.row_upper
    normals, offsets = region.only(~is_equal).halfspaces()
    spread = sparse.eye_array(count, format="csr")[:, curved]
    equal = [
        (region.matrix[is_equal] @ x, region.row_upper[is_equal]),
        (w[curved] @ x - v, w_side[curved]),
    ]
    at_most = [(normals @ x, offsets), (u @ x - r - spread @ s, u_side), (-r, 0), (-s, 0)]
    cones = [_in_threes(q + v, q - v, 2 * s), _in_threes(p, v[cubic], (v - s)[cubic])]
    parts = [*equal, *at_most, *((-cone, 0) for cone in cones)]
    matrix = sparse.vstack([rows for rows, _ in parts], format="csc")
    sides = np.concatenate([np.broadcast_to(side, rows.shape[0]) for rows, side in parts])
    kinds = [
        clarabel.ZeroConeT(sum(rows.shape[0] for rows, _ in equal)),
        clarabel.NonnegativeConeT(sum(rows.shape[0] for rows, _ in at_most)),
        *[clarabel.SecondOrderConeT(3)] * len(curved),
        *[clarabel.PowerConeT(1 / 3)] * len(cubic),
    ]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.time_limit = False, 1, 120.0
    settings.tol_gap_rel = settings.tol_gap_abs = 1e-6  # as ours
    none, start = sparse.csc_matrix((len(cost), len(cost))), time.perf_counter()
    found = clarabel.DefaultSolver(
        none, cost, sparse.csc_matrix(matrix), sides, kinds, settings
    ).solve()
    plan = np.clip(found.x[: region.width], region.lower, region.upper)
    return time.perf_counter() - start, str(found.status), split.joined(plan)


def _in_threes(*parts: sparse.csr_array) -> sparse.csr_array:
    order = np.arange(3 * parts[0].shape[0]).reshape(3, -1).T.ravel()
    return sparse.vstack(parts, format="csr")[order]
