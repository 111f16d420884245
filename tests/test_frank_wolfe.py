from fractions import Fraction

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import LinearConstraint, linprog, minimize

import fuzzycore as fc
from fuzzycore.examples.models import example
from fuzzycore.formats.text.grammar import Reading
from fuzzycore.methods.frank_wolfe.elimination import eliminate
from fuzzycore.methods.frank_wolfe.lesson import fuzzy_share, plain_steps, stopped
from fuzzycore.model.calculus import Function
from fuzzycore.model.curvature import curvature
from fuzzycore.model.intervals import enclosure

PAPER = example("gani-saleem").problem


def solve(text, **options):
    return fc.solve(fc.parse(text.replace(";", "\n")), "frank-wolfe", **options)


def test_the_papers_first_step():
    first, second, *_ = plain_steps(PAPER, (0.0, 0.0))
    assert first.elimination.z == (20, 24, 28)
    assert [first.elimination.vertex(k) for k in range(3)] == [[0, 2.5], [0, 3], [0, 3.5]]
    assert fuzzy_share(PAPER, first) == approx([4 / 7, 2 / 3, 2 / 3, 0.8])
    assert (*second.x, second.value) == approx((0, 2, 8))


def test_plain_steps_zigzag_where_the_corrected_ones_arrive():
    steps, result = plain_steps(PAPER, (0.0, 0.0)), fc.solve(PAPER, "frank-wolfe")
    assert steps[-1].gap > 0.05 and len(result.climb.points) <= 5
    assert len(stopped(steps, 0.1, 0.5)[0]) < len(stopped(steps, 0.001, 0.05)[0])


@pytest.mark.parametrize("seed", range(90))
def test_elimination_agrees_with_highs(seed):
    rng, n = np.random.default_rng(seed), 2 + seed % 3
    a = np.vstack([rng.integers(-2, 4, (5, n)), -np.eye(n, dtype=int)[: seed % 5]])
    b, c = np.sort(rng.integers(-4, 9, (len(a), 3))), rng.integers(-3, 5, n)
    rows = [
        ([Fraction(int(v)) for v in row], tuple(Fraction(int(v)) for v in rhs), "")
        for row, rhs in zip(a, b, strict=True)
    ]
    found = eliminate([Fraction(int(v)) for v in c], rows)
    for k in range(3):
        assert found.is_feasible[k] == linprog(0 * c, a, b[:, k], bounds=(None, None)).success
        reference = linprog(-c, a, b[:, k], bounds=(None, None))
        assert (found.z[k] is not None) == reference.success
        if reference.success:
            y = np.array(found.vertex(k))
            assert float(found.z[k]) == approx(-reference.fun)
            assert c @ y == found.z[k] and (a @ y <= b[:, k]).all()


def random_formula(rng, depth):
    if depth == 0:
        return str(rng.choice(["x", "y", "x", "y", "2", "0.5", "(x - y)", "(3 - x)", "(x + 2 y)"]))
    shapes = [
        "({} + {})",
        "({} - {})",
        "({} * {})",
        "({} / {})",
        "(-{})",
        "({}^2)",
        "({}^3)",
        "({}^0.3)",
    ]
    shapes += [
        "({}^(-1))",
        "({}^1.5)",
        "exp({})",
        "log({})",
        "sqrt({})",
        "sin({})",
        "cos({})",
        "({}^{})",
    ]
    return rng.choice(shapes).format(*(random_formula(rng, rng.integers(depth)) for _ in range(2)))


def random_functions(seed, count):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        try:
            yield rng, Function(Reading().value(random_formula(rng, 3)), ("x", "y"))
        except fc.InputError:
            continue


@pytest.mark.parametrize("seed", range(4))
def test_gradients_agree_with_differences(seed):
    compared = 0
    for rng, function in random_functions(seed, 80):
        x = rng.uniform(0.3, 2, 2)
        value, gradient = function.with_gradient(x)
        if abs(value) < 1e3 and np.abs(gradient).max() < 1e3:
            differences = [
                (function.value(x + h) - function.value(x - h)) / 2e-6 for h in 1e-6 * np.eye(2)
            ]
            assert gradient == approx(differences, rel=1e-4, abs=1e-6), function.formula
            compared += 1
    assert compared > 40


@pytest.mark.parametrize("seed", range(4))
def test_sampling_never_refutes_a_proved_curvature_or_range(seed):
    proved = 0
    for rng, function in random_functions(seed, 400):
        low = rng.choice([0, -4])
        box, (p, q) = {"x": (low, 5.0), "y": (0.0, 5.0)}, rng.uniform([low, 0], 5, (2, 200, 2))
        values = np.array([function.values(points) for points in (p, q, (p + q) / 2)])
        left, right, middle = values[:, (np.abs(values) < 1e9).all(axis=0)]
        bulge, noise = middle - (left + right) / 2, 1e-9 * (1 + np.abs(left) + np.abs(right))
        shape, (least, most) = curvature(function.formula, box), enclosure(function.formula, box)
        assert not shape.convex or (bulge <= noise).all(), function.formula
        assert not shape.concave or (bulge >= -noise).all(), function.formula
        assert ((least - noise <= left) & (left <= most + noise)).all(), function.formula
        proved += shape.convex != shape.concave
    assert proved > 60


@pytest.mark.parametrize("seed", range(10))
def test_optimum_agrees_with_scipy_on_concave_problems(seed):
    rng, n = np.random.default_rng(seed), 2 + seed % 5
    gains, logs, mixes = rng.uniform(0, 9, n), rng.uniform(0, 4, n), rng.normal(size=(2, n))
    a, b = rng.uniform(0.2, 3, (3, n)), rng.uniform(4, 12, 3)

    def linear(row):
        return " + ".join(f"{value} x{j}" for j, value in enumerate(row))

    terms = [
        linear(gains),
        *(f"{w} log(1 + x{j})" for j, w in enumerate(logs)),
        *(f"-({linear(m)})^2" for m in mixes),
    ]
    result = solve(
        ";".join(
            [
                "max " + " + ".join(terms),
                *(f"{linear(row)} <= {side}" for row, side in zip(a, b, strict=True)),
            ]
        )
    )
    reference = minimize(
        lambda x: ((mixes @ x) ** 2).sum() - gains @ x - logs @ np.log1p(x),
        np.full(n, 0.1),
        method="COBYQA",
        bounds=[(0, 99)] * n,
        constraints=LinearConstraint(a, ub=b),
    )
    assert (result.status, result.objective) == ("optimal", approx(-reference.fun, rel=1e-6))


@pytest.mark.parametrize(
    ("text", "status", "value"),
    [
        ("min x^2 + y^2; x + y = 2", "optimal", 2),
        ("min (x - 3)^2 + (y + 1)^4; free y", "optimal", 0),
        ("max log(x) + log(y); x + y <= 2", "optimal", 0),
        ("max log(x - 1) - x", "optimal", -2),
        ("max x^0.3 y^0.7; x + y <= 10", "optimal", 3**0.3 * 7**0.7),
        ("max sqrt(x y); x + 4 y <= 8", "optimal", 2),
        ("max sqrt(x) + sqrt(y); x + y <= 2; y <= 0", "optimal", 2**0.5),
        ("min x log(x) + y log(y); x + y = 1", "optimal", -np.log(2)),
        ("min 100 / x + 4 x", "optimal", 40),
        ("min 2000000 / q + 0.002 q; q >= 10", "optimal", 2 * 4000**0.5),
        ("min e^x + e^(-2 x); free x", "optimal", 2 ** (1 / 3) + 2 ** (-2 / 3)),
        ("min x + y; (x - 5)^2 + (y - 5)^2 <= 2", "optimal", 8),
        ("max x + y; x^2 + y^2 <= 2000000; free x, y", "optimal", 2000),
        ("max y; y <= sqrt(x); x + y <= 6", "optimal", 2),
        ("min sqrt((x - 3)^2 + (y - 4)^2); x + y <= 1", "optimal", 18**0.5),
        ("max 5000 x - x^2 / 1000", "optimal", 6.25e9),
        ("max x y; x + y <= 10", "local", 25),
        ("max x y z; x y + y z + x z <= 12", "local", 8),
        ("min x + y; x y >= 4", "optimal", 4),
        ("min x + 2 y; x^2 + y^2 = 5; free x, y", "local", -5),
        ("max x sin(x); x <= 10", "local", 7.916727),
        ("min 100 (y - x^2)^2 + (1 - x)^2; free x, y", "local", 0),
        ("max x^2 + y^2; x + 2 y <= 4", "local", 16),
        ("max log(1 + x)", "unbounded", None),
        ("max exp(x) - y; y <= 1", "unbounded", None),
        ("max x^2 - y; y >= x^0.5", "unbounded", None),
        ("min log(x); x <= 3", "unbounded", None),
        ("max x; x^2 + y^2 <= 1; x + y >= 3", "infeasible", None),
        ("max x^2; x <= 1; x >= 2", "infeasible", None),
    ],
)
def test_what_students_type(text, status, value):
    result = solve(text)
    assert result.status == status
    if value is not None:
        assert result.objective == approx(value, rel=1e-6, abs=1e-6)
        problem = fc.parse(text.replace(";", "\n"))
        assert plain_steps(problem, tuple(result.climb.points[0]))


@pytest.mark.parametrize(
    ("text", "options", "named"),
    [
        ("max log(x - 5); x <= 3", {}, r"log\(x - 5\) is undefined at x = "),
        (
            "max x + log(y); x + y <= 3",
            {"start": "x=1,y=0"},
            r"log\(y\) is undefined at x = 1 and y = 0",
        ),
        ("max 1 / (2 - x); x <= 3", {}, r"denominator -x \+ 2 is 0 at x = 2"),
    ],
)
def test_an_undefined_formula_is_named(text, options, named):
    with pytest.raises(fc.InputError, match=named):
        solve(text, **options)


@pytest.mark.parametrize(
    ("text", "support", "is_searched"),
    [
        ("max (4, 6, 8) x - (1, 1, 2) x^2", (2, 16), False),
        ("min x^2; (1, 2, 4) x >= (2, 4, 5)", (0.25, 25), False),
        ("max 3 x + 4 y; x^2 + y^2 <= (16, 25, 36)", (20, 30), False),
        ("max x - x^2; x >= (0, 1, 3); x <= 2", (-np.inf, 0.25), False),
        ("min (x - (1, 2, 4))^2; 2.7 <= x <= 2.7", (0, 1.7**2), True),
        ("max 6 x - x^2; x = (1, 2, 4)", (5, 9), True),
    ],
)
def test_the_image_runs_from_the_worst_data_to_the_best(text, support, is_searched):
    result = solve(text)
    assert result.image.support == approx(support, abs=1e-6)
    assert any("either way" in note for note in result.notes) == is_searched


@pytest.mark.parametrize("seed", range(12))
def test_a_disc_away_from_the_origin_is_found_and_proved(seed):
    x, y, c = np.random.default_rng(seed).integers(2, 6, 3)
    result = fc.solve(fc.parse(f"min {c} x + y\n(x - {x})^2 + (y - {y})^2 <= 1"), "frank-wolfe")
    assert (result.status, result.objective) == ("optimal", approx(c * x + y - np.hypot(c, 1)))


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        ("min x\nlog(x) >= 10", np.exp(10)),
        ("min x + y\nsqrt(x) + sqrt(y) >= 100", 5000),
        ("max x - 1e-12 x^2", 2.5e11),
        ("min -sqrt(x) + 3 sqrt((x - 1)^2 + (y - 2)^2) + z^1.5\n2 x + 4 y = 10", -1),
    ],
)
def test_far_optima_and_kinks(text, optimum):
    assert fc.solve(fc.parse(text), "frank-wolfe").objective == approx(optimum, rel=1e-6)


def test_an_overflow_in_a_closed_region_is_not_called_unbounded():
    with pytest.raises(fc.InputError, match="too large to compute"):
        fc.solve(fc.parse("max exp(x)\nx <= 800"), "frank-wolfe")
