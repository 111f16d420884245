import numpy as np
import pytest
from pytest import approx

import fuzzycore as fc
from fuzzycore.formats.document import Document
from fuzzycore.formats.text.writing import write_text
from fuzzycore.model.spreads import Spread, with_allowance, with_spread

PLAIN = "maximize z: 3 x1 + 2 x2\nsubject to\n x1 + x2 <= 4\n x1 - 2 x2 >= -1"


@pytest.mark.parametrize(
    "text",
    [
        "MAX z = 3x₁ + 2x₂\nS.T.\n x₁ + x₂ ≤ 4\n x₁ − 2×x₂ ≥ −1\n x₁, x₂ ≥ 0",
        "Maximise z = 3*x1 + 2·x2 subject to x1 + x2 =< 4, x1 - 2x2 => -1",
        "max: 3 x1\n + 2 x2;\nx1\n + x2\n <= 4;\nx1 + 1 >= 2 x2;",
        "maximize\n z: 3 x1 +\n 2 x2\nsuch that\n 4 >= x1 + x2 # wood\n x1 >= -1\n + 2 x2\nend",
        "max z(x1, x2) = (6 x1 + 4 x2)/2\r\nst\r\nx1 + x2 <= 4\r\n-(2 x2 - x1) >= -1\r\n"
        "and x1 >= 0, x2 >= 0",
    ],
)
def test_what_people_type_is_the_same_problem(text):
    assert fc.parse(text) == fc.parse(PLAIN)


@pytest.mark.parametrize(
    ("typed", "corners"),
    [
        ("8/3", [8 / 3] * 4),
        ("(1, 2, 4)", [1, 2, 2, 4]),
        ("( 1,2 , 7/2, 4 )", [1, 2, 3.5, 4]),
        ("[1.8, 2.2]", [1.8, 1.8, 2.2, 2.2]),
        ("(4 ± 10%)", [3.6, 4, 4, 4.4]),
        ("(-4 +/- 1)", [-5, -4, -4, -3]),
        ("-(1, 2, 4)", [-4, -2, -2, -1]),
        ("2 (1, 2, 4)", [2, 4, 4, 8]),
    ],
)
def test_numbers(typed, corners):
    problem = fc.parse(f"max {typed} x\nx + y <= {typed}")
    assert problem.objective.numerator[0] == approx(corners)
    assert problem.rows.rhs[0] == approx(corners)


def test_bounds_and_kinds_of_variables():
    problem = fc.parse(
        "max a + b + c + d + f\n0 <= a, f <= 4\n-2 <= b <= 3\nc <= 5\nfree c\nbinary d\na integer"
    )
    assert problem.lower.tolist() == [0, -2, -np.inf, 0, 0]
    assert problem.upper.tolist() == [4, 3, np.inf, 1, 4]
    assert problem.integer.tolist() == [True, False, False, True, False]
    assert len(problem.rows) == 1


def test_objectives_are_classified():
    kinds = fc.parse(
        "max a: 2 (x + 1)\nmin b: 100 (x + 1) / (y + 2)\nmax c: x² + x(1 - y) + e^x"
    ).objectives
    assert [(o.denominator is not None, o.formula is not None) for o in kinds] == [
        (0, 0),
        (1, 0),
        (0, 1),
    ]


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("max 2 x +\nx <= 1", "line 1, column 10", "expected a number"),
        ("max x\n\n2 x + y", "line 3, column 8", "<=, >= or ="),
        ("max x\n(1, 2, 3 x <= 4\nx <= 1", "line 2, column 12", "closing ')'"),
        ("max x\nx <= (3, 2, 1)", "line 2, column 6", "rising order"),
        ("max x\nx <= 4 @", "line 2, column 8", "'@'"),
        ("max x\nx <= 1,25", "line 2", "comma"),
        ("max 2,5 x", "line 1, column 6", "','"),
        ("max x\nx <= 1/0", "line 2, column 7", "division by zero"),
        ("max x\nx <= 4 penalty -1", "line 2", "negative"),
        ("max x\nx + y <= inf", "line 2", "infinity"),
        ("max x\na: x <= 4\na: x >= 1", "line 3", "have this name"),
        ("max x\ninteger y", "line 2, column 9", "'y'"),
        ("max x\n3 <= x <= 1", "line 2", "bounds"),
        ("max tan(x)", "line 1, column 5", "unknown function 'tan'"),
        ("max x^1000", "line 1", "limit is 100"),
        ("max " + "exp(" * 200 + "x" + ")" * 200, "line 1", "nested"),
        ("x <= 1", "", "no objective"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, place, cause):
    with pytest.raises(fc.InputError) as error:
        fc.parse(text)
    assert place in str(error.value) and cause in str(error.value)


def test_table_edits_keep_comments_and_spellings():
    document = Document.from_text(
        "max (1, 2, 3) x  # margin\n# scarce\nwood: x <= 4 ± 10%\n# the end"
    )
    edited = document.with_typed(document.table.with_cell(1, 1, "2"))
    assert edited.text == (
        "maximize z: (1, 2, 3) x  # margin\nsubject to\n"
        "  wood: 2 x <= (4 ± 10%)  # scarce\n# the end\n"
    )


def test_a_bad_cell_is_named_and_kept():
    document = Document.from_text(PLAIN)
    broken = document.with_typed(document.table.with_cell(1, 2, "4.S"))
    assert "row 'row1', column x2" in broken.error and "'4.S'" in broken.error
    assert broken.problem == document.problem and broken.table.lines[1][2] == "4.S"


def test_spread_leaves_zeros_equalities_and_bounds_crisp():
    problem = fc.parse("max 2 x + (1, 2, 4) y\na: 4 x <= 10\nb: x + y = 3\n0 <= y <= 2")
    assert fc.fuzzify(problem, spread="50%", penalty=6) == fc.parse(
        "max (1, 2, 3) x + (1, 2, 4) y\na: (2, 4, 6) x <= (5, 10, 15) penalty (3, 6, 9)\n"
        "b: x + y = 3\n0 <= y <= 2"
    )


def test_sliders_keep_a_numbers_shape():
    problem = fc.parse("max (1, 2, 5) x\nx <= 1 penalty 3 ± 0.5")
    assert "(1.5, 2, 3.5) x" in write_text(with_spread(problem, "objective", Spread(1)))
    assert "penalty (5 ± 0.5)" in write_text(with_allowance(problem, "penalty", 0, 5))
    assert with_allowance(problem, "penalty", 0, 0.2).rows.penalty[0] == approx([0, 0.2, 0.2, 0.4])


@pytest.mark.parametrize(
    ("lines", "lower", "upper"),
    [
        ("2 <= x <= 5\nx, y >= 0", 2, 5),
        ("0 <= x <= 2\nx, y <= 3", 0, 2),
        ("binary x\nx, y <= 4\nfree x", 0, 1),
        ("x >= 0\nx >= -5", 0, np.inf),
    ],
)
def test_every_typed_bound_holds(lines, lower, upper):
    problem = fc.parse(f"max x + y\n{lines}")
    assert (problem.lower[0], problem.upper[0]) == (lower, upper)


def test_semicolons_separate_statements():
    assert fc.parse("max z: 3 x1 + 2 x2; x1 + x2 <= 4; x1 - 2 x2 >= -1;") == fc.parse(PLAIN)


@pytest.mark.parametrize(
    ("glued", "value"), [("x₁x₂", 6), ("x1x2^2", 18), ("(x1x2)^2", 36), ("2ab²", 490)]
)
def test_variables_side_by_side_are_a_product(glued, value):
    problem = fc.parse(f"max {glued}\nx1 + x2 + a + b <= 99")
    plan = {"x1": 2, "x2": 3, "a": 5, "b": 7}
    assert fc.evaluate(problem, "frank-wolfe", plan).objective == value


@pytest.mark.parametrize("text", ['max a + b + "ab"', "variables a, b, ab\nmax a + b + ab"])
def test_a_quoted_or_declared_name_is_no_product(text):
    problem = fc.parse(text)
    assert problem.variables == ("a", "b", "ab")
    assert fc.parse(write_text(problem)) == problem


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max z = 3 x\nz <= 10", "z names the objective"),
        ("max 5a+2e+3f\na + e + f <= 4", "power of ten"),
        ("max 2e1 + 3e2\ne1 + e2 <= 4", "power of ten"),
        ("max x\nx <= 40 hours", "hours would be a variable"),
        ("max x\nx <= 4 ± 1 + 2", "line 2, column 12"),
    ],
)
def test_what_was_probably_meant_otherwise_is_refused(text, cause):
    with pytest.raises(fc.InputError, match=cause):
        fc.parse(text)
