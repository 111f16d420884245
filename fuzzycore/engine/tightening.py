"""Shrinking a big M to what its row needs, from the bounds that the rows imply."""

from dataclasses import replace

import numpy as np

from fuzzycore.engine.polyhedron import Polyhedron, entry_rows
from fuzzycore.engine.tolerances import FEASIBILITY, ROUNDING
from fuzzycore.numbers.trapezoids import Floats

PASSES = 50
"""A bound travels one row a pass, as from period to period in a stock balance."""
LOOSE = 10.0
"""A coefficient is left alone unless it is this many times larger than it need be."""


def implied_bounds(region: Polyhedron) -> tuple[Floats, Floats]:
    """Return bounds that every point of the region keeps. They err on the wide side."""
    lower, upper = region.lower, region.upper
    normals, offsets = region.row_halfspaces()
    normals.eliminate_zeros()
    rows = entry_rows(normals)
    columns, entries = normals.indices, normals.data
    rises = entries > 0
    for _ in range(PASSES):
        least = entries * np.where(rises, lower[columns], upper[columns])
        is_open = np.isinf(least)
        least[is_open] = 0.0
        total, size, open_terms = (
            np.bincount(rows, part, len(offsets)) for part in (least, np.abs(least), is_open)
        )
        spare = (offsets - total + FEASIBILITY * (size + np.abs(offsets)))[rows] + least
        ends = np.where(open_terms[rows] > is_open, np.inf, spare) / entries
        highs, lows = upper.copy(), lower.copy()
        np.minimum.at(highs, columns[rises], ends[rises])
        np.maximum.at(lows, columns[~rises], ends[~rises])
        highs = np.where(region.integer, np.floor(highs), highs)
        lows = np.where(region.integer, np.ceil(lows), lows)
        if (lows > highs).any():  # the region is empty, which the solver is left to confirm
            break
        is_gain = (highs - lows < 0.9 * (upper - lower)) | (np.isinf(lower) > np.isinf(lows))
        is_gain |= np.isinf(upper) > np.isinf(highs)
        lower, upper = lows, highs
        if not is_gain.any():
            break
    return lower, upper


def tightened(region: Polyhedron, lower: Floats, upper: Floats) -> Polyhedron:
    """Return a region with the same integer points within these bounds, but no loose big M.

    If a row can be over by E at most, one step of an integer variable with a coefficient above E
    already makes it hold. That coefficient can be E, which a near-integer cannot exploit.
    """
    region = replace(
        region,
        lower=np.where(region.integer, lower, region.lower),
        upper=np.where(region.integer, upper, region.upper),
    ).without_fixed_terms()
    matrix, is_cap = region.matrix, np.isfinite(region.row_upper)
    rows = entry_rows(matrix)
    signs = np.where(is_cap, 1.0, -1.0)
    is_one_sided = is_cap != np.isfinite(region.row_lower)
    offsets = np.where(is_one_sided, np.where(is_cap, region.row_upper, -region.row_lower), 0.0)
    entries, columns = signs[rows] * matrix.data, matrix.indices
    worst = np.where(entries > 0, upper[columns], lower[columns])
    total, size = (
        np.bincount(rows, p, region.height) for p in (entries * worst, abs(entries * worst))
    )
    with np.errstate(invalid="ignore"):
        excess = np.maximum(total - offsets, 0.0) + ROUNDING * (size + np.abs(offsets))
    # Twice the excess, so that rounding cannot make the row bind where it did not.
    least = np.full(region.height, np.inf)
    np.minimum.at(least, rows, np.abs(entries))
    enough = np.maximum(2 * excess, least)[rows]
    is_loose = is_one_sided[rows] & region.integer[columns] & (np.abs(entries) > LOOSE * enough)
    if not is_loose.any():
        return region
    shrunk = np.where(is_loose, np.copysign(enough, entries), entries)
    before, after = (
        signs * np.bincount(rows, part * np.where(is_loose, worst, 0.0), region.height)
        for part in (entries, shrunk)
    )
    matrix = matrix.copy()
    matrix.data = signs[rows] * shrunk
    row_lower, row_upper = region.row_lower - before + after, region.row_upper - before + after
    return replace(region, matrix=matrix, row_lower=row_lower, row_upper=row_upper)
