"""Compute with two fuzzy numbers, exactly by α-cuts or by the two usual approximations."""

from typing import Literal

import numpy as np

from fuzzycore.numbers.trapezoids import (
    Floats,
    cut,
    negate,
    possibility_above_zero,
    possibility_of_zero_or_more,
)

Operation = Literal["+", "−", "×", "÷", "max"]
_FUNCTIONS: dict[Operation, np.ufunc] = {
    "+": np.add,
    "−": np.subtract,
    "×": np.multiply,
    "÷": np.divide,
    "max": np.maximum,
}


def extension(operation: Operation, a: Floats, b: Floats, alphas: Floats) -> tuple[Floats, Floats]:
    """Return the α-cuts by Zadeh's extension principle, with NaN where a divisor's cut holds 0."""
    lefts, rights = np.array(cut(a, alphas)), np.array(cut(b, alphas))
    if operation == "÷":
        rights = np.where((rights[0] <= 0) & (rights[1] >= 0), np.nan, rights)
    # Each operation is monotone in either operand, so the extremes are at the ends.
    results = _FUNCTIONS[operation](lefts[:, None], rights[None, :])
    return results.min(axis=(0, 1)) + 0.0, results.max(axis=(0, 1)) + 0.0


def function_principle(operation: Operation, a: Floats, b: Floats) -> Floats:
    """Return the trapezoid that joins the result's exact support and core by straight sides."""
    low, high = extension(operation, a, b, np.array([0.0, 1.0]))
    return np.concatenate([low, high[::-1]])


def corner_by_corner(operation: Operation, a: Floats, b: Floats) -> Floats:
    """Apply Pop's Definitions 2 and 3. For × and ÷ they hold only if no corner is negative."""
    other = b[::-1] if operation in ("−", "÷") else b
    if operation == "÷" and b[0] <= 0 <= b[3]:
        return np.full(4, np.nan)
    return np.asarray(_FUNCTIONS[operation](a, other) + 0.0)


def level_of_zero(number: Floats) -> float | None:
    """Return the highest α whose cut holds 0, or None if no cut does."""
    if not number[0] <= 0 <= number[3]:
        return None
    return min(possibility_at_least(number, np.zeros(4)), possibility_at_least(np.zeros(4), number))


def possibility_at_least(a: Floats, b: Floats) -> float:
    """Return the highest α at which some value of a is at least some value of b."""
    return float(possibility_of_zero_or_more(a + negate(b)))


def necessity_at_least(a: Floats, b: Floats) -> float:
    """Return one minus the possibility that b exceeds a."""
    return 1.0 - float(possibility_above_zero(b + negate(a)))
