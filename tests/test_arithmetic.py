import numpy as np
import pytest
from problems import ends
from pytest import approx

from fuzzycore.numbers.arithmetic import (
    corner_by_corner,
    extension,
    function_principle,
    level_of_zero,
    necessity_at_least,
    possibility_at_least,
)

OPERATIONS = {"+": np.add, "−": np.subtract, "×": np.multiply, "÷": np.divide, "max": np.maximum}


def pair(seed):
    return np.sort(np.random.default_rng(seed).uniform(-5, 8, (2, 4)))


@pytest.mark.parametrize("operation", OPERATIONS)
@pytest.mark.parametrize("seed", range(10))
def test_extension_agrees_with_sampling(operation, seed):
    a, b = pair(seed)
    alphas = np.array([0, 0.3, 0.8, 1])
    for alpha, low, high in zip(alphas, *extension(operation, a, b, alphas), strict=True):
        lefts, rights = (np.linspace(*ends(number, alpha), 60) for number in (a, b))
        if operation == "÷" and rights[0] <= 0 <= rights[-1]:
            assert np.isnan(low) and alpha <= level_of_zero(b)
        else:
            results = OPERATIONS[operation].outer(lefts, rights)
            assert (low, high) == approx((results.min(), results.max()))


@pytest.mark.parametrize("seed", range(10))
def test_possibility_and_necessity_agree_with_sampling(seed):
    a, b = pair(seed)
    values = np.linspace(-5, 8, 2001)
    joint = np.minimum.outer(*(np.interp(values, number, [0, 1, 1, 0]) for number in (a, b)))
    assert possibility_at_least(a, b) == approx(np.tril(joint).max(), abs=0.02)
    assert necessity_at_least(a, b) == approx(1 - np.triu(joint, 1).max(), abs=0.02)


def test_pops_rule_holds_only_for_positive_numbers():
    a, b = np.array([1, 2, 2, 4.0]), np.array([2, 3, 3, 5.0])
    assert corner_by_corner("×", a, b) == approx([2, 6, 6, 20]) == function_principle("×", a, b)
    assert (
        corner_by_corner("÷", a, b)
        == approx([1 / 5, 2 / 3, 2 / 3, 2])
        == function_principle("÷", a, b)
    )
    assert corner_by_corner("×", a - 3, b)[0] == -4 and function_principle("×", a - 3, b)[0] == -10
