"""Trapezoids are arrays whose last axis holds the corners (a, b, c, d)."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Corners: TypeAlias = tuple[float, float, float, float]

ZERO: Corners = (0.0, 0.0, 0.0, 0.0)
ONE: Corners = (1.0, 1.0, 1.0, 1.0)


def as_corners(number: ArrayLike) -> Corners:
    a, b, c, d = (np.asarray(number, dtype=float) + 0.0).tolist()
    return (a, b, c, d)


def crisp(values: ArrayLike) -> Floats:
    return np.repeat(np.asarray(values, dtype=float)[..., None], 4, axis=-1)


def is_fuzzy(numbers: Floats) -> Flags:
    return np.asarray(numbers[..., 0] < numbers[..., 3])


def middle(numbers: Floats) -> Floats:
    return (numbers[..., 1] + numbers[..., 2]) / 2


def expected_midpoint(numbers: Floats) -> Floats:
    return (middle(numbers) + (numbers[..., 0] + numbers[..., 3]) / 2) / 2


def cut(numbers: Floats, alpha: float | Floats) -> tuple[Floats, Floats]:
    a, b, c, d = (numbers[..., corner] for corner in range(4))
    return a + alpha * (b - a), d + alpha * (c - d)


def negate(numbers: Floats) -> Floats:
    return 0.0 - numbers[..., ::-1]


def scale(numbers: Floats, factor: float | Floats) -> Floats:
    """Multiply each number by a crisp factor of either sign."""
    factors = np.asarray(factor, dtype=float)[..., None]
    return np.asarray(np.where(factors < 0, numbers[..., ::-1], numbers) * factors + 0.0)


def possibility_above_zero(numbers: Floats) -> Floats:
    core_end, support_end = numbers[..., 2], numbers[..., 3]
    crosses = (support_end > 0) & (core_end <= 0)
    level = support_end / np.where(crosses, support_end - core_end, 1.0)
    return np.where(crosses, level, (core_end > 0).astype(float))


def possibility_of_zero_or_more(numbers: Floats) -> Floats:
    return np.where(numbers[..., 2] >= 0, 1.0, possibility_above_zero(numbers))


def with_corner(corners: list[float], position: int, value: float) -> list[float]:
    """Return the corners with one moved to `value`, pushing along any that it passes."""
    before, after = corners[:position], corners[position + 1 :]
    return [*(min(c, value) for c in before), value, *(max(c, value) for c in after)]


def weighed(numbers: Floats, weights: Floats) -> Floats:
    """Average the corners by weights that sum to 1. A crisp number keeps every digit."""
    heaviest = np.broadcast_to(weights, numbers.shape).argmax(axis=-1)[..., None]
    base = np.take_along_axis(numbers, heaviest, axis=-1)
    return np.asarray(base[..., 0] + ((numbers - base) * weights).sum(axis=-1))
