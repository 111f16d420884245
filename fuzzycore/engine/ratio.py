"""The greatest value of one ratio of linear forms. A form's last entry is its constant."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from fuzzycore.engine.highs import Solution
from fuzzycore.engine.linear import LinearSolver, any_point
from fuzzycore.engine.polyhedron import Block, Polyhedron, difference
from fuzzycore.engine.recording import UNLABELLED, Label, record
from fuzzycore.engine.tightening import implied_bounds, tightened
from fuzzycore.engine.tolerances import NOISE, ROUNDING, TIE
from fuzzycore.numbers.trapezoids import Floats


def value_of(form: Floats, x: Floats) -> float:
    return float(form[:-1] @ x + form[-1])


def ratio_slopes(numerator: Floats, denominator: Floats, x: Floats) -> Floats:
    bottom = value_of(denominator, x)
    return difference(numerator, value_of(numerator, x) / bottom * denominator)[:-1] / bottom


def homogenised(region: Polyhedron, unit: Floats) -> Polyhedron:
    """Return Charnes and Cooper's region of (y, t) = (x, 1) / unit(x)."""
    # A bound of zero stays a bound; any other becomes a row.
    lower = np.where(region.lower == 0, -np.inf, region.lower)
    upper = np.where(region.upper == 0, np.inf, region.upper)
    normals, offsets = replace(region, lower=lower, upper=upper).halfspaces()
    cone = Polyhedron.box(
        np.append(np.where(region.lower >= 0, 0.0, -np.inf), 0.0),
        np.append(np.where(region.upper <= 0, 0.0, np.inf), np.inf),
    )
    rows = sparse.hstack([normals, sparse.csr_array(-offsets[:, None])], format="csr")
    origins = np.tile(region.origins, 2)[np.isfinite(np.append(region.row_upper, region.row_lower))]
    origins = np.append(origins, np.full(len(offsets) - len(origins), -1))
    scaled = [(k, b._replace(pattern=f"t {b.pattern}")) for k, b in region.column_blocks]
    columns = (*scaled, (region.width, Block("t")))
    cone = replace(cone, origin_names=region.origin_names, column_blocks=columns)
    cone = cone.with_rows(rows, upper=0.0, origins=origins)
    return cone.with_rows(unit[None, :], 1.0, 1.0, block=Block("denominator"))


def maximize_ratio(
    region: Polyhedron, numerator: Floats, denominator: Floats, label: Label = UNLABELLED
) -> Solution:
    """Return the greatest ratio. The denominator must be positive on the region.

    A supremum that no point attains comes back as `unbounded` with a finite `bound`. The LP that
    settles the optimum is recorded, with the fact `is_scaled` if it is Charnes and Cooper's.
    """
    start = any_point(region)
    if not start.found:
        return start
    if region.integer.any():
        region = tightened(region, *implied_bounds(region))
    unit = value_of(denominator, start.x)
    cone = homogenised(region, denominator / unit)
    lifted = LinearSolver(cone).maximize_in_full(numerator)
    if not lifted.found:
        return lifted
    supremum, at_infinity = lifted.value / unit, lifted.x[-1] < TIE
    if not at_infinity and not region.integer.any():
        x = np.clip(lifted.x[:-1] / lifted.x[-1], region.lower, region.upper)
        if region.contains(x):  # dividing by a small t can magnify the LP's rounding
            label = label._replace(facts={"is_scaled": True})
            record(label, cone, np.append(numerator / unit, 0.0), supremum)
            value = value_of(numerator, x) / value_of(denominator, x)
            return Solution("optimal", x, value, lifted.bound / unit)
    # Only a point at least as good as the far end can be optimal.
    floor = supremum + NOISE * abs(supremum) if at_infinity else -np.inf
    best = _dinkelbach(region, numerator, denominator, start.x, floor, supremum)
    if best.status == "optimal":  # The last step is stated in the ratio's own units.
        gain = difference(numerator, best.value * denominator) / value_of(denominator, best.x)
        record(label, region, np.append(gain[:-1], gain[-1] + best.value), best.value)
    return best


def _dinkelbach(
    region: Polyhedron,
    numerator: Floats,
    denominator: Floats,
    x: Floats,
    floor: float,
    supremum: float,
) -> Solution:
    """Raise the ratio by maximising numerator − ratio·denominator until that gains nothing."""
    solver = LinearSolver(region)
    value = value_of(numerator, x) / value_of(denominator, x)
    while True:
        step = solver.maximize(difference(numerator, max(value, floor) * denominator)[:-1])
        if step.status == "unbounded":
            far = LinearSolver(homogenised(region, denominator))
            far.set_bounds(region.width, 0.0, 0.0)
            reach = far.maximize_in_full(numerator).value
            if reach <= floor:
                return Solution("unbounded", np.empty(0), bound=reach)
            floor = reach + NOISE * abs(reach) + ROUNDING
            continue
        gain = 0.0
        if step.found:
            gain = value_of(numerator, step.x) / value_of(denominator, step.x) - value
            x, value = (step.x, value + gain) if gain > 0 else (x, value)
        if step.status == "limit":
            return Solution("limit", x, value, supremum)
        if value < floor - TIE * abs(floor) - ROUNDING:
            return Solution("unbounded", np.empty(0), bound=floor)
        if gain <= ROUNDING * abs(value):
            return Solution("optimal", x, value, value)
