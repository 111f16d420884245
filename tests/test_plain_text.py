import random
from fractions import Fraction

import pytest

from fuzzycore import InputError
from fuzzycore.formats.text import parser as reading
from fuzzycore.model.wording import decimal

NUMBERS = [
    "",
    "",
    "2 ",
    "0 ",
    "1e3 ",
    ".5 ",
    "(1, 2, 3) ",
    "(-3,-2,0,1) ",
    "(4 ± 5%) ",
    "(-2.5 ± 1) ",
]
ODD_NUMBERS = ["(3, 2, 1) ", "1e19 ", "(1e400 ± 1) ", "2", "2*", "(2 ± 1)", "- ", "[1, 2] ", "1/3 "]
NAMES = ["x", "y", "x1", "x2", "Wood_3", "_a", '"a b"', '"x"', "e1", "z", "u", "v", "w", "t"]
ODD_NAMES = ["e", "pi", "inf", "log", "penalty", "x1x2", "xy", "x^2", "é", "xé", '""', "f(x)", "4"]
ENDS = ["<= 4", ">= -1e3", "= (1, 2, 3) penalty 2 ± 1", "≤ 9 tolerance 5%", "< 1", "=< 3", "== 2"]
ODD_ENDS = [
    "<= y",
    "<= 4 <= 5",
    "<= 1,000",
    "<=",
    "± 2 <= 3",
    "<= 4 e",
    "<= 2e",
    "<= (1, 2, 3)(1, 2, 3)",
]


def outcome(text):
    try:
        problem, notation = reading.read_text(text)
    except InputError as error:
        return str(error)
    return problem, problem.variables, notation.spellings, notation.notes


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_the_short_cut_reads_what_the_grammar_reads(seed, monkeypatch):
    rng, taken, short_cut = random.Random(seed), [], reading.plain_start

    def pick(usual, odd):
        return rng.choice(odd if rng.random() < 0.03 else usual)

    def total():
        names = [pick([name], ODD_NAMES + NAMES) for name in rng.sample(NAMES, rng.randint(2, 6))]
        signs = [rng.choice([" + ", " - ", "+", "-", "\n + "]) for _ in names]
        signs[0] = rng.choice(["", "-"])
        return "".join(
            s + pick(NUMBERS, ODD_NUMBERS) + n for s, n in zip(signs, names, strict=True)
        )

    def watched(*arguments, **named):
        taken.append(short_cut(*arguments, **named))
        return taken[-1]

    for _ in range(150):
        text = (
            f"max {total()}\nr: {total()} {pick(ENDS, ODD_ENDS)}\ns: {total()} "
            f"{pick(ODD_ENDS + 3 * ENDS, ENDS)}"
        )
        monkeypatch.setattr(reading, "plain_start", watched)
        quick = outcome(text)
        monkeypatch.setattr(reading, "plain_start", lambda *_, **__: ({}, 0))
        assert quick == outcome(text), text
    assert sum(bool(terms) for terms, _ in taken) > 100


def test_a_fraction_is_written_as_one():
    rng = random.Random(1)
    for _ in range(3000):
        fraction = Fraction(rng.randint(-9000, 9000), rng.randint(1, 1000))
        assert Fraction(decimal(float(fraction))) == fraction
        assert float(Fraction(decimal(value := rng.uniform(-9, 9)))) == value
