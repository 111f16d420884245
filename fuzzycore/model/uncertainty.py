"""Give the numbers of a scope the uncertainty that someone has typed."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.scopes import pick
from fuzzycore.model.spreads import Change, Spread, SpreadError, changed, numbers_in, rounded
from fuzzycore.model.validation import validated
from fuzzycore.model.wording import count, quoted
from fuzzycore.numbers.trapezoids import Floats, middle


def read_uncertainty(given: object) -> Change:
    """Read ± an amount or a share, or low, likely and high as values or as percentages."""
    is_list = isinstance(given, Sequence | np.ndarray) and not isinstance(given, str)
    parts = [str(p) for p in given] if is_list else re.split("[,;]", str(given).strip(" ()"))  # type: ignore[attr-defined]
    if len(parts) == 1:
        spread = Spread.parse(parts[0])

        def around_the_core(numbers: Floats) -> Floats:
            if spread.relative and spread.amount and not middle(numbers).any():
                raise InputError("a share of 0 is 0; give an amount")
            return spread.widen(numbers[:, [1, 1, 2, 2]])

        return around_the_core
    shares = {part.strip().endswith("%") for part in parts}
    try:
        values = np.array([float(p.strip().removesuffix("%").replace("−", "-")) for p in parts])
    except ValueError:
        values = np.array([np.nan])
    is_in_range = (np.abs(values) <= limits.MAGNITUDE).all()
    if len(values) not in (3, 4) or len(shares) > 1 or not is_in_range:
        raise InputError(
            f"{quoted(str(given))} is neither an amount (2.5), a share (10%), nor low, likely and "
            "high (40, 45, 60 or 90%, 100%, 130%)"
        )
    if (np.diff(values) < 0).any():
        raise InputError(f"{quoted(str(given))} must rise from low through likely to high")
    corners = values[[0, 1, -2, -1]]

    def estimated(numbers: Floats) -> Floats:
        if True in shares:
            if not corners[0] <= 100 <= corners[3]:
                raise InputError("shares are of the present value, as in 90%, 100%, 130%")
            likely = middle(numbers)[:, None]
            return np.sort(np.where(corners == 100, likely, rounded(likely * corners / 100, 12)))
        if np.ptp(middle(numbers)):
            raise InputError(
                "these numbers differ, so give low, likely and high in shares, as 90%, 100%, 130%"
            )
        return np.tile(corners, (len(numbers), 1))

    return estimated


def with_uncertainties(
    problem: Problem, uncertainties: Sequence[tuple[str, object]]
) -> tuple[Problem, list[str]]:
    """Return the problem with each scope's uncertainty, and notes on what stayed crisp."""
    notes, picks = [], []
    for scope, uncertainty in uncertainties:
        with _naming(scope):
            picks.append((*pick(problem, scope), scope, read_uncertainty(uncertainty)))
    for meant, spared, narrowness, scope, change in sorted(picks, key=lambda found: found[2]):
        picked = meant.without(spared)
        with _naming(scope):
            numbers, every = numbers_in(problem, picked), numbers_in(problem, meant)
            if left := len(every) - len(numbers):
                notes.append(
                    f"In {quoted(scope)}, {count(left, 'number')} stayed crisp: counting 1s, big "
                    "Ms, or those of hard equalities. To widen one, name its row."
                )
            elif narrowness and not len(numbers):
                raise InputError(picked.remark or "there is no such number, or it is 0")
            elif not len(numbers):
                notes.append(f"The group {quoted(scope)} has no number to widen.")
            if picked.remark:
                notes.append(f"In {quoted(scope)}, {picked.remark}.")
            if len(numbers):
                change(numbers)  # judges them all together
                problem = validated(changed(problem, picked, change))
    return problem, notes


@contextmanager
def _naming(scope: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        cause = error.cause if isinstance(error, SpreadError) else error
        raise InputError(f"the spread of {quoted(scope)}: {cause}") from None
