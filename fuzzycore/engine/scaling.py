"""Powers of two that bring a region's numbers near 1.

HiGHS drops entries below 1e-9 and tests feasibility absolutely, both before its own scaling.
"""

import numpy as np

from fuzzycore.engine.polyhedron import Polyhedron
from fuzzycore.engine.tolerances import TINY
from fuzzycore.numbers.trapezoids import Floats, Indices

PASSES = 6
"""Balancing rows and columns in turn gains little after this many rounds."""
SETTLED = 0.01
"""A factor whose log2 moves less than this has settled, as only its magnitude matters."""
COMFORTABLE = 10.0
"""Magnitudes from 2**-10 to 2**10 need no scaling."""


def scale_factors(region: Polyhedron) -> tuple[Floats, Floats]:
    """Return factors r and s such that r·A·s, r·b and x/s are of moderate size."""
    rows, units = _balancing_factors(region)
    reach = np.maximum(np.abs(region.lower), np.abs(region.upper))
    # A variable with a very short range is measured by that. A long one may stand for infinity.
    is_short = (reach > 0) & (reach * 2**COMFORTABLE < units) & ~region.integer
    return rows, np.where(is_short, np.exp2(np.frexp(np.where(is_short, reach, 1.0))[1]), units)


def natural_factors(region: Polyhedron, forms: Floats) -> tuple[Floats, Floats]:
    """Return scale factors for work outside HiGHS.

    A variable in no row is measured by its bounds, or else by its terms in the forms.
    """
    rows, units = scale_factors(region)
    reach = np.maximum(np.abs(region.lower), np.abs(region.upper))
    is_alone = np.bincount(region.matrix.indices, minlength=region.width) == 0
    units = np.where(is_alone & (reach > 0) & (reach < np.inf), reach, units)
    is_adrift = is_alone & np.isinf(reach)
    usual = (np.abs(forms) * units * ~is_adrift).max(axis=1, keepdims=True)
    shares = (np.abs(forms) / np.where(usual > 0, usual, np.inf)).max(axis=0)
    units = np.where(is_adrift & (shares > 0), 1 / (shares + TINY), units)
    return rows, np.where(region.integer, 1.0, np.exp2(np.round(np.log2(units))))


def _balancing_factors(region: Polyhedron) -> tuple[Floats, Floats]:
    height, width, matrix = region.height, region.width, region.matrix
    sides = _finite_size(region.row_lower, region.row_upper)
    # The right-hand side joins as one more column, which sets the unit of x.
    sizes = np.abs(np.concatenate([matrix.data, sides]))
    present = sizes > 0
    logs = np.log2(sizes[present])
    if np.abs(logs).max(initial=0.0) <= COMFORTABLE:
        return np.ones(height), np.ones(width)
    every_row = np.arange(height)
    rows = np.concatenate([np.repeat(every_row, np.diff(matrix.indptr)), every_row])[present]
    columns = np.concatenate([matrix.indices, np.full(height, width)])[present]
    pinned = np.append(region.integer, region.integer.any())
    column_logs = np.zeros(width + 1)
    for _ in range(PASSES):
        row_logs = -_means(rows, logs + column_logs[columns], height)
        before = column_logs
        column_logs = np.where(pinned, 0.0, -_means(columns, logs + row_logs[rows], width + 1))
        if np.abs(column_logs - before).max() < SETTLED:
            break
    unit = column_logs[-1]
    in_a_row = np.bincount(columns, minlength=width + 1)[:-1] > 0
    column_logs = np.where(in_a_row, column_logs[:-1] - unit, 0.0)
    return np.exp2(np.round(row_logs + unit)), np.exp2(np.round(column_logs))


def _finite_size(lower: Floats, upper: Floats) -> Floats:
    ends = np.abs(np.stack([lower, upper]))
    return np.asarray(np.where(np.isfinite(ends), ends, 0.0).max(axis=0))


def _means(groups: Indices, values: Floats, count: int) -> Floats:
    members = np.maximum(np.bincount(groups, minlength=count), 1)
    return np.asarray(np.bincount(groups, values, minlength=count) / members)
