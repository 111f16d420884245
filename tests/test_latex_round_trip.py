"""The LaTeX that we export opens again as the same problem."""

import random

import pytest

from fuzzycore import InputError
from fuzzycore.formats.document import Document
from fuzzycore.formats.files import open_bytes
from fuzzycore.formats.latex import latex_file
from fuzzycore.formats.text.notation import in_quotes

NAMES = [
    *["x", "y", "e", "x1", "x_1", "x12", "x_02", "xy", "e1", "Z", "R", "N", "d", "dN1+", "dD2-"],
    *["chairs", "oak chairs", "Depot 1, Leeds", "x[1,2]", "São", "x̃", "ỹ", "α", "стол", "LR"],
    *["max", "free", "pi", "inf", "penalty", "whole", "a_b", "50%", "R&D", "#1", "$", "{a}", "12"],
    *["a\\b", "a\\\\b", "a^2", "a~b", "a<=b", 'say "hi"', "a:b", "a;b", "a|b", "(6/7/8)", "a ≲ b"],
    *["max z", "title", "title: a", "x ∈ y", "\\quad &", "\\text{a}", "(1,2,3;4)", "a // b"],
]
NUMBERS = ["2", "-3", "0.125", "8/3", "-1/7", "1e-7", "2.5e16", "1234567", "(1, 2, 4)", "[1, 2]"]
NUMBERS += ["(-3, -2, -1)", "(-1, 0, 1, 2)", "(1/3, 1, 3e15)", "(4 ± 0.5)", "(1e-9, 2e-9, 1)"]
CURVES = ["{} * {}", "{}^2 * {}", "exp({}) / ({} + 2)", "sqrt({} + {})", "log(1 + {}) * cos({})"]
CURVES += [
    "({} - {})^(1/3)",
    "2^{} - sin({})",
    "({})^{}",
    "{}^(-2) * (1, 2, 3) * {}",
    "-({} + {})^3",
]
DOMAINS = [
    "binary {}",
    "integer {}",
    "free {}",
    "-2 <= {} <= 8/3",
    "-inf <= {} <= 4",
    "{} >= -1e-7",
]
DOMAINS += ["free {0}\ninteger {0}", "1 <= {0} <= 9\ninteger {0}", "2 <= {} <= 2", "", "", ""]


def random_model(seed):
    rng = random.Random(seed)
    names = list(map(in_quotes, rng.sample(NAMES, rng.randint(2, 9))))
    labels = list(map(in_quotes, rng.sample(NAMES, 9)))

    def linear():
        chosen = rng.sample(names, rng.randint(1, len(names)))
        return " + ".join(f"{rng.choice([*NUMBERS, '', '-'])} {name}" for name in chosen)

    def nonlinear():
        return f"{linear()} + {rng.choice(CURVES).format(*rng.sample(names, 2))}"

    def ratio():
        return f"({linear()} + 1) / ({linear()} + 2)"

    lines = [f"title: {labels.pop()}"] if seed % 2 else []
    lines.append(f"variables {', '.join(names)}")
    for _ in range(rng.randint(1, 3)):
        formula = rng.choice([linear, linear, nonlinear, ratio])() + rng.choice(["", " + 5"])
        lines.append(f"{rng.choice(['max', 'min'])} {labels.pop()}: {formula}")
    for _ in range(rng.randint(0, 4)):
        left = rng.choice([linear, linear, linear, nonlinear, lambda: "0"])()
        row = f"{labels.pop()}: {left} {rng.choice(['<=', '>=', '='])} {rng.choice(NUMBERS)}"
        allowances = ["", " penalty 3", " tolerance 1/3", " penalty (1, 2, 3) tolerance 1e-7"]
        lines.append(row + rng.choice(allowances))
    return "\n".join(lines + [rng.choice(DOMAINS).format(name) for name in names])


def test_random_problems_with_every_feature_come_back():
    for seed in range(100):
        problem = Document.from_text(random_model(seed)).problem
        assert open_bytes(latex_file(problem), "a.tex").problem == problem, seed


def test_an_older_export_in_which_two_names_look_alike_is_refused():
    export = latex_file(Document.from_text("max x1 + 2 x_1").problem)
    with pytest.raises(InputError, match="x_1 and x1 look alike"):
        open_bytes(export.replace(b"{{1}}", b"{1}"), "a.tex")
