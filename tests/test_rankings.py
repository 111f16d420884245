import numpy as np
import pytest
from problems import ends
from pytest import approx
from scipy.integrate import quad

from fuzzycore.numbers.rankings import MEANINGS, ranking_of


def by_definition(number):
    def low(alpha):
        return ends(number, alpha)[0]

    def high(alpha):
        return ends(number, alpha)[1]

    def integral(function, start=0, end=1):
        return quad(function, start, end)[0]

    def moment(function):
        return quad(
            lambda v: function(v) * np.interp(v, number, [0, 1, 1, 0]),
            *number[[0, 3]],
            points=number,
        )[0]

    mean = moment(lambda v: v) / moment(lambda v: 1)
    midpoint = integral(lambda r: (low(r) + high(r)) / 2)
    value = integral(lambda r: r * (low(r) + high(r)))
    return {
        "roubens": midpoint,
        "yager3": midpoint,
        "value": value,
        "graded-mean": integral(lambda r: r * (low(r) + high(r)) / 2) / integral(lambda r: r),
        "ambiguity": integral(lambda r: r * (high(r) - low(r))),
        "fuzziness": integral(lambda r: high(r) - low(r), 0, 0.5)
        + integral(lambda r: low(r) - high(r), 0.5, 1),
        "core": (low(1) + high(1)) / 2,
        "downside": low(1) - low(0),
        "upside": high(0) - high(1),
        "width": high(0) - low(0),
        "centroid": mean,
        "variance": moment(lambda v: (v - mean) ** 2) / moment(lambda v: 1),
        "yager1": np.mean([number[0], number[1:3].mean(), number[3]]),
        "adamo(0.3)": high(0.3),
        "average(0.8,3)": integral(lambda r: 3 * r**2 * (0.2 * low(r) + 0.8 * high(r))),
        "interval(0.4,0.65)": 0.65 * low(0.4) + 0.35 * high(0.4),
        "corners(1,0,0,3)": (low(0) + 3 * high(0)) / 4,
    }


@pytest.mark.parametrize("seed", range(6))
def test_each_ranking_agrees_with_its_definition(seed):
    number = np.sort(np.random.default_rng(seed).uniform(-9, 20, 4))
    number[2] = number[1] if seed % 2 else number[2]
    expected = by_definition(number)
    assert {name.partition("(")[0] for name in expected} == set(MEANINGS)
    assert {name: float(ranking_of(name)(number)) for name in expected} == approx(expected)


def test_the_papers_ranks_with_its_misprints_mended():
    costs = np.array([[5, 6, 7, 20], [16, 17, 18, 40.0]])
    ranks = [ranking_of(name)(costs) for name in ("value", "ambiguity", "fuzziness")]
    assert np.array(ranks) == approx(np.array([[8.5, 21], [17 / 6, 13 / 3], [3.5, 5.75]]))


@pytest.mark.parametrize(
    "text", ["mode", "adamo", "adamo(2)", "value(1)", "average(1,x)", "corners(0,0,0,0)"]
)
def test_bad_rankings_are_refused(text):
    with pytest.raises(ValueError):
        ranking_of(text)
