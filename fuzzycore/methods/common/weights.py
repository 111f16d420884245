"""Weights on several objectives, and dominance among their values."""

import math
from itertools import combinations

import numpy as np

from fuzzycore.engine.tolerances import TIE
from fuzzycore.numbers.trapezoids import Flags, Floats


def weight_grid(count: int, divisions: int) -> Floats:
    """Return all weights in multiples of 1/divisions that sum to 1."""
    places = divisions + count - 1
    fences = np.array([(-1, *chosen, places) for chosen in combinations(range(places), count - 1)])
    return np.asarray((np.diff(fences) - 1) / divisions)


def finest_divisions(count: int, most_weights: int) -> int:
    return max(d for d in range(1, 101) if d == 1 or math.comb(d + count - 1, d) <= most_weights)


def is_dominated(values: Floats) -> Flags:
    """Return which rows another row beats, when every column is to be maximised."""
    noise = TIE * np.abs(values).max(axis=0, initial=0.0)
    beats = (((values >= row - noise).all(1) & (values > row + noise).any(1)) for row in values)
    return np.array([others.any() for others in beats], dtype=bool)
