"""What an LP that HiGHS calls solved could still gain."""

from typing import Any

import highspy
import numpy as np
from scipy import sparse

from fuzzycore.engine.tolerances import NOISE, ROUNDING, SEARCH_GAP, TIE
from fuzzycore.numbers.trapezoids import Floats

FAR = 1e3
"""How many times the largest value an unbounded variable is thought to be able to move."""


def missed_gain(highs: Any, cost: Floats) -> tuple[float, float]:
    """Return what slopes under HiGHS's tolerance could still gain, and the chief such slope."""
    least = float(np.abs(cost[cost != 0]).min(initial=np.inf))
    if highs.getInfoValue("max_dual_infeasibility")[1] <= NOISE * least:
        return 0.0, 0.0
    lp, found = highs.getLp(), highs.getSolution()
    entries = lp.a_matrix_
    by_rows = entries.format_ == highspy.MatrixFormat.kRowwise
    sizes = (sparse.csr_array if by_rows else sparse.csc_array)(
        (np.abs(entries.value_), entries.index_, entries.start_), (lp.num_row_, lp.num_col_)
    )
    prices, x = np.array(found.row_dual), np.array(found.col_value)
    slopes, at = np.append(found.col_dual, prices), np.append(x, found.row_value)
    terms = np.append(np.abs(cost) + sizes.T @ np.abs(prices), np.zeros(len(prices)))
    lower, upper = np.append(lp.col_lower_, lp.row_lower_), np.append(lp.col_upper_, lp.row_upper_)
    ends = np.where(slopes > 0, upper, lower)
    room = np.where(np.isfinite(ends), np.abs(ends - at), FAR * np.abs(x).max(initial=1.0))
    is_real = (np.abs(slopes) > TIE * terms + ROUNDING * least) & (room > TIE * (1 + np.abs(at)))
    gains = np.abs(slopes) * room * is_real
    if gains.sum() <= SEARCH_GAP * (np.abs(cost) @ np.abs(x)):
        return 0.0, 0.0
    return float(gains.sum()), float(abs(slopes[gains.argmax()]))
