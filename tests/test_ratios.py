import itertools
from dataclasses import replace

import numpy as np
import pytest
from problems import ends, penalty_ends, soft_arrays, widen
from pytest import approx

import fuzzycore as fc
from fuzzycore.examples.models import example
from fuzzycore.judging.outcome import Outcome
from fuzzycore.methods.common.efficiency import ratios_at
from fuzzycore.methods.fractional.triangles import trade_off
from fuzzycore.methods.goal.payoffs import attainable, ratio_compromise
from fuzzycore.model.problem import Objective


def with_ratios(problem, *ratios):
    objectives = tuple(Objective(f"z{k}", *ratio) for k, ratio in enumerate(ratios, 1))
    return replace(problem, objectives=objectives)


def fuzzy_ratio(seed, n=2, **bounds):
    """Numerators of either sign, trapezoids, every row sense, and low penalties."""
    rng, arrays = np.random.default_rng(seed), soft_arrays(seed, n=n, m=3)
    arrays["penalty"] = arrays["penalty"] / 50
    top, bottom = widen(rng, rng.uniform(-6, 12, n + 1)), widen(rng, rng.uniform(0.3, 4, n + 1))
    problem = with_ratios(fc.from_arrays(**arrays, **bounds), (arrays["sense"], top, bottom))
    return problem, arrays, rng.dirichlet(np.ones(4))


def corners_by_definition(problem, arrays, x):
    point, sides = np.append(x, 1), []
    for alpha in (0, 1):
        tops, bottoms = (np.array(ends(form, alpha)) @ point for form in problem.objective.forms)
        ratios, (least, most) = np.divide.outer(tops, bottoms), penalty_ends(arrays, x, alpha)
        shifts = (-most, -least) if arrays["sense"] == "max" else (least, most)
        sides.append((ratios.min() + shifts[0], ratios.max() + shifts[1]))
    return np.array([sides[0][0], *sides[1], sides[0][1]])


@pytest.mark.parametrize("seed", range(16))
def test_dense_sampling_finds_nothing_better_than_a_proved_optimum(seed):
    problem, arrays, weights = fuzzy_ratio(seed)
    result, sign = fc.solve(problem, "fractional", weights=weights), problem.objective.sign
    assert result.status == "optimal" and result.bound == approx(
        result.objective, rel=1e-6, abs=1e-7
    )
    best = problem.vector(result.x)
    assert result.triangle == approx(corners_by_definition(problem, arrays, best))
    axis = np.append(0, np.geomspace(0.05, 300, 24))
    nearby = np.abs(best + np.random.default_rng(seed).normal(0, 0.05, (100, 2)))
    for x in (*itertools.product(axis, axis), *nearby):
        assert (
            sign * weights @ corners_by_definition(problem, arrays, np.array(x))
            <= sign * result.bound
        )


@pytest.mark.parametrize("seed", range(4))
def test_whole_numbers_agree_with_enumeration(seed):
    problem, arrays, weights = fuzzy_ratio(seed, n=3, integer=True, upper=4)
    values = [
        weights @ corners_by_definition(problem, arrays, np.array(x)) for x in np.ndindex(5, 5, 5)
    ]
    best = max(values) if arrays["sense"] == "max" else min(values)
    assert fc.solve(problem, "fractional", weights=weights).objective == approx(best)


@pytest.mark.parametrize("method", ["crisp", "fractional"])
@pytest.mark.parametrize(
    ("text", "status", "bound"),
    [
        ("max (2 x + 1) / (x + 1)", "unbounded", 2),
        ("min (x + 3) / (x + 1)\ninteger x", "unbounded", 1),
        ("max (x + y) / (y + 1)", "unbounded", None),
        ("max (2 x + 2) / (x + 1)", "optimal", 2),
        ("max (x + 3 y + 1) / (x + 2)\ny <= 4 penalty 9", "optimal", 6.5),
        ("max (3 x + y) / (x + 2 y + 2)\n2 x + y <= 7\ninteger x", "optimal", 1.8),
    ],
)
def test_open_regions_and_suprema(method, text, status, bound):
    result = fc.solve(fc.parse(text), method)
    assert (result.status, result.bound) == (status, approx(bound))
    assert ("never attains" in result.message) == (status == "unbounded" and bound is not None)


def test_a_denominator_whose_lowest_coefficient_is_zero():
    text = "max (1, 2, 3) x / ((0, 1, 2) x + 2)\nx <= (3, 4, 5) penalty {}"
    assert fc.solve(fc.parse(text.format(0.3)), "fractional").status == "unbounded"
    result = fc.solve(fc.parse(text.format(3)), "fractional")
    assert (result.status, result.x["x"]) == ("optimal", approx(3))


def test_the_trade_off_reaches_each_corners_own_optimum():
    found = trade_off(example("pop").problem, 0.0, divisions=2)
    assert np.max([c.corners for c in found], axis=0) == approx([0.2857, 0.6429, 1.6115], abs=1e-4)


def test_the_exact_image_bends_away_from_the_triangle():
    outcome = Outcome(example("pop").problem, np.array([1.0, 0.0]))
    assert outcome.cut(0.5) == approx((2.5 / 6.5, 3.5 / 5.5))


def goal_problem(seed, count=2, n=3):
    rng = np.random.default_rng(seed)
    problem = fc.from_arrays(np.ones(n), rng.uniform(1, 6, (4, n)), rng.uniform(10, 30, 4))
    ratios = [
        (
            rng.choice(["max", "min"]),
            widen(rng, rng.uniform(-2, 9, n + 1), 0),
            widen(rng, rng.uniform(1, 5, n + 1), 0),
        )
        for _ in range(count)
    ]
    return with_ratios(problem, *ratios)


def sampled_ratios(problem, seed):
    """Points of the region, many of them on its boundary; more is better in every column."""
    rng, rows = np.random.default_rng(seed), problem.rows
    rays = rng.random((1500, 3)) * (rng.random((1500, 3)) > 0.3) + 1e-12
    reach = (rows.rhs[:, 0] / (rays @ rows.matrix.holding(rows.matrix.corners[:, 0]).T)).min(axis=1)
    points = rays * (reach * np.minimum(1, rng.uniform(0, 2, 1500)))[:, None]
    return np.array([ratios_at(problem, x) for x in points]) * [o.sign for o in problem.objectives]


@pytest.mark.parametrize("seed", range(15))
def test_models_two_and_three_agree_and_the_verdict_on_efficiency_holds(seed):
    problem = goal_problem(seed, count=2 + seed % 2)
    second, third = (fc.solve(problem, "goal", model=model) for model in ("II", "III"))
    assert second.objective == approx(third.objective) == second.bound
    signs = [objective.sign for objective in problem.objectives]
    reached = efficient = ratios_at(problem, problem.vector(second.x)) * signs
    if second.better is not None:
        efficient = ratios_at(problem, problem.vector(second.better)) * signs
        assert (efficient >= reached - 1e-8).all() and (efficient > reached + 1e-8).any()
        assert fc.evaluate(problem, "goal", second.better).better is None
    assert not (sampled_ratios(problem, seed) > efficient + 1e-7).all(axis=1).any()


@pytest.mark.parametrize("seed", range(4))
def test_attainable_set_and_ratio_memberships_against_sampling(seed):
    problem = goal_problem(seed)
    samples, signs = sampled_ratios(problem, seed), [o.sign for o in problem.objectives]
    reach, other = attainable(problem), ratio_compromise(problem)
    ceiling = np.interp(samples[:, 0], signs[0] * reach.first, signs[1] * reach.best)
    assert (samples[:, 1] <= ceiling + 0.03 * np.ptp(reach.best)).all()
    lows = [(signs[0] * reach.first).min(), (signs[1] * reach.worst).min()]
    highs = [(signs[0] * reach.first).max(), (signs[1] * reach.best).max()]
    sampled = ((samples - lows) / np.subtract(highs, lows)).min(axis=1).max()
    assert sampled - 0.01 <= other.memberships.min() <= sampled + 0.1


def test_lachhwanis_memberships_and_weights():
    problem = example("lachhwani").problem
    result = fc.solve(problem, "goal")
    x = problem.vector(result.x)
    assert [goal.membership(x) for goal in result.goals] == approx([5 / 6, 1, 5 / 6, 1])
    assert result.weights == approx([0.3125, 0.375, 0.2083, 0.1875], abs=5e-5)
    assert ratio_compromise(problem).memberships == approx([1, 1])


def test_an_unbounded_range_asks_for_a_level():
    problem = fc.parse("max gain: 2 x\nmin waste: x + y\ny <= 3")
    with pytest.raises(fc.InputError, match="numerator of gain is unbounded"):
        fc.solve(problem, "goal")
    levels = {"aspirations": "gain=10", "limits": "waste.numerator=20", "model": "II"}
    assert fc.solve(problem, "goal", **levels).x == approx({"x": 5, "y": 0})
    assert fc.solve(problem, "goal", weights="1,9", **levels).x == approx({"x": 0, "y": 0})


def test_a_distant_row_still_closes_the_region():
    result = fc.solve(fc.parse("max 2 x / (x + 1)\nx <= 1e9"), "fractional")
    assert (result.status, result.objective) == ("optimal", approx(2))
