"""Read one typed number, formula, point or plan."""

import math
import re
from collections.abc import Collection

from fuzzycore.formats.text.grammar import GrammarError, Reading, unquoted
from fuzzycore.formats.text.plain import NUMBER, plain_number
from fuzzycore.formats.text.printed import SLASHED, plain_notation, without_slashes
from fuzzycore.methods.options import named_numbers
from fuzzycore.model.errors import InputError
from fuzzycore.model.formula import Formula
from fuzzycore.model.problem import Problem
from fuzzycore.model.scopes import nearest
from fuzzycore.model.wording import quoted
from fuzzycore.numbers.trapezoids import ZERO, Corners


def read_number(text: str, reading: Reading | None = None) -> Corners:
    """Return one crisp or fuzzy number, in any form that model text allows.

    Without a `reading` to take the note, a form that needs an assumption is refused.
    """
    has_notes, reading = reading is not None, reading or Reading()
    if NUMBER.fullmatch(text) and (corners := plain_number(text, reading.spellings)):
        return corners
    plain = f"({text})" if re.fullmatch(rf"\s*[-−]?{SLASHED}\s*", text) else text
    plain = without_slashes(plain_notation(plain, []), reading.notes)
    if reading.notes and not has_notes:
        advice = "write (a, b, c) or (a/b)/c"
        raise InputError(f"{quoted(text)} may be a triangle or a division: {advice}")
    hint = "write a number such as 2.5, 8/3, (1, 2, 3), [1, 2] or 4 ± 10%"
    if re.fullmatch(r"[-+−]?(nan|inf|infinity|∞)", text.strip(), re.I):
        raise InputError(f"{quoted(text)}: NaN and infinity are not allowed")
    if re.fullmatch(r"\(\s*[0-9.]+\s*\)", text.strip()):
        raise InputError(
            f"{quoted(text)} is ambiguous: accounts mean a negative number by it. Drop the brackets"
        )
    try:
        value = reading.value(plain)
    except InputError as error:
        cause = hint if isinstance(error, GrammarError) else error
        raise InputError(f"cannot read {quoted(text)}: {cause}") from None
    # 1-2 in a cell is more likely a range than a subtraction.
    if value.operation != "number" or re.fullmatch(r"[\d.]+\s*[-–]\s*[\d.]+", text.strip()):
        raise InputError(f"cannot read {quoted(text)}: {hint}")
    if math.isinf(value.corners[0]):
        raise InputError(f"{quoted(text)}: NaN and infinity are not allowed")
    return value.corners


def read_formula(text: str, variables: Collection[str], reading: Reading) -> Formula:
    """Return the formula in a cell, for a model whose variables are known."""
    plain = plain_notation(text, [], has_variable="LR" in variables)
    return reading.value_among(without_slashes(plain, reading.notes), variables)


def read_point(text: str, problem: Problem) -> dict[str, float]:
    """Read `x1=1.5, x2=0.5`, or just the values in the order of the variables."""
    try:
        if "=" in text:
            typed = named_numbers(text)
        else:
            typed = dict(zip(problem.variables, text.strip("()[] ").split(","), strict=True))
    except ValueError:
        example = ", ".join(f"{name}=1" for name in problem.variables[:3])
        raise InputError(
            f"cannot read the point {quoted(text)}: give each variable a value, as in {example}"
        ) from None
    point = {}
    for name, value in typed.items():
        low, _, _, high = read_number(value.strip())
        if low != high:
            raise InputError(f"the value of {name} must be crisp")
        point[name if name in problem.variables else unquoted(name)] = low
    return point


def read_plan(text: str, problem: Problem) -> dict[str, Corners]:
    """Read lines of `name = number`, or two pasted columns. What is left out or empty is 0."""
    plan, seen = dict.fromkeys(problem.variables, ZERO), set()
    for line in filter(str.strip, text.splitlines()):
        separator = "=" if "=" in line else "\t"
        typed, _, value = (part.strip() for part in line.rpartition(separator))
        name = typed if typed in plan else unquoted(typed)
        if separator not in line:
            raise InputError(f"cannot read {quoted(line)}: write a variable's name, = and a number")
        if name not in plan:
            raise InputError(f"{quoted(name)} is no variable{nearest(name, problem.variables)}")
        if name in seen:
            raise InputError(f"{name} is given twice")
        seen.add(name)
        try:
            plan[name] = read_number(value) if value else ZERO
        except InputError:
            hint = "write a number such as 2.5 or 8/3, with a point for decimals"
            cause = "its corners must be numbers in rising order" if value[0] in "([" else hint
            raise InputError(f"cannot read {quoted(value)} for {name}: {cause}") from None
    return plan
