"""A Fourier–Motzkin elimination, typeset system by system."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from fuzzycore.formats.latex import aligned, real, rounded, symbol, text, tupled
from fuzzycore.methods.frank_wolfe.elimination import Elimination, Inequality, Partial

Z = r"\tilde z"
DIGITS = 4
_BELOW, _ABOVE = r"-\infty", r"\infty"


class Passage(NamedTuple):
    words: str
    latex: str


def passages(elimination: Elimination, variables: Sequence[str]) -> Iterator[list[Passage]]:
    """In lines of passages that belong side by side."""
    symbols = [*map(symbol, variables), Z]
    yield [
        Passage(
            "Put z̃ ≤ gradient·x among the rows, and write them all with ≤.",
            _system(elimination.first, symbols),
        )
    ]
    for stage in elimination.stages:
        name = variables[stage.variable]
        yield [
            Passage(
                f"Scale each row so that {name} has −1, 0 or 1.",
                _system(stage.scaled, symbols, explain=False),
            ),
            Passage(
                f"Add each row with −{name} to each row with +{name}.",
                _system(stage.result, symbols),
            ),
        ]
    bounds = [f"({row.number}) & {Z} \\le {tupled(row.rhs)}" for row in elimination.bounds]
    bounds.append(f"& {Z} = {_partial(elimination.z)}")
    back = [
        f"{_partial(step.lower, _BELOW)} \\le {symbols[step.variable]} \\le "
        f"{_partial(step.upper, _ABOVE)} & "
        f"\\Rightarrow {symbols[step.variable]} = {_partial(step.value)}"
        for step in elimination.substitutions
    ]
    yield [
        Passage(
            "Only bounds on z̃ are left. Take the least, corner by corner.",
            rounded(aligned(bounds), DIGITS),
        ),
        Passage(
            "Substitute back, from the last variable to the first.", rounded(aligned(back), DIGITS)
        ),
    ]


def _partial(values: Partial, missing: str = r"\text{none}") -> str:
    texts = [missing if value is None else real(value) for value in values]
    return texts[0] if len(set(texts)) == 1 else "(" + r",\, ".join(texts) + ")"


def _left_side(coefficients: Sequence[Fraction], symbols: Sequence[str]) -> str:
    terms = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else real(abs(value))} {name}"
        for value, name in zip(coefficients, symbols, strict=True)
        if value
    ]
    return " ".join(terms).removeprefix("+") or "0"


def _system(rows: Sequence[Inequality], symbols: Sequence[str], explain: bool = True) -> str:
    lines = []
    for row in rows:
        reason = row.origin + (f"; dropped: {row.dropped}" if row.dropped else "")
        cells = [
            f"({row.number})",
            f"{_left_side(row.coefficients, symbols)} \\le {tupled(row.rhs)}",
        ]
        cells.append(rf"{{\footnotesize {text(reason)}}}" if explain else "")
        lines.append(
            " & ".join(rf"{{\color{{gray}} {cell}}}" if row.dropped else cell for cell in cells)
        )
    return rounded(aligned(lines or [text("no rows are left")], 3), DIGITS)
