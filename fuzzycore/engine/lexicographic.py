"""Several aims in turn, each optimised among the ties of those before."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fuzzycore.engine.budget import Unfinished
from fuzzycore.engine.highs import Solution
from fuzzycore.engine.linear import maximize
from fuzzycore.engine.milp import with_integers_fixed
from fuzzycore.engine.polyhedron import Block, Polyhedron, difference
from fuzzycore.engine.ratio import maximize_ratio, value_of
from fuzzycore.engine.recording import UNLABELLED, Label, record
from fuzzycore.engine.scaling import scale_factors
from fuzzycore.engine.tolerances import PROOF, ROUNDING, SEARCH_GAP, TIE
from fuzzycore.numbers.trapezoids import Floats

GIVES = (0.0, ROUNDING, TIE)
"""Shares of its terms by which an earlier aim may slip, tried in turn if rounding shuts it out."""


class Aim(NamedTuple):
    """A form to maximise, or a ratio of two. A form's last entry is its constant, and it may leave
    out the last columns of a region.
    """

    top: Floats
    bottom: Floats | None = None
    label: Label = UNLABELLED

    @classmethod
    def of(cls, cost: Floats, label: Label = UNLABELLED) -> "Aim":
        return cls(np.append(cost, 0.0), label=label)

    def in_role(self, role: str, **facts: float) -> "Aim":
        """Return the same aim, to be recorded in this role when it is maximised."""
        return self._replace(label=self.label._replace(role=role, facts=facts))

    def denominator_at(self, x: Floats) -> float:
        return 1.0 if self.bottom is None else value_of(self.bottom, x[: len(self.bottom) - 1])

    def value(self, x: Floats) -> float:
        return value_of(self.top, x[: len(self.top) - 1]) / self.denominator_at(x)

    def size(self, x: Floats) -> float:
        """Return the size of the aim's terms at x, by which rounding is judged."""
        return Aim(np.abs(self.top)).value(np.abs(x)) / self.denominator_at(x)

    def over(self, value: float) -> Floats:
        """Return a form that is positive where the aim is above the value."""
        one = np.eye(1, len(self.top), len(self.top) - 1)[0]
        return difference(self.top, value * (one if self.bottom is None else self.bottom))

    def maximized(self, region: Polyhedron) -> Solution:
        """Return the optimum, whose value and bound include the constant, and record its LP."""
        top = padded(self.top, region.width)
        if self.bottom is not None:
            return maximize_ratio(region, top, padded(self.bottom, region.width), self.label)
        best = maximize(region, top[:-1])
        best = replace(best, value=best.value + float(top[-1]), bound=best.bound + float(top[-1]))
        if best.status != "infeasible":
            record(self.label, region, top, best.value if best.found else None)
        return best


def padded(form: Floats, width: int) -> Floats:
    return np.insert(form, len(form) - 1, np.zeros(width + 1 - len(form)))


def at_least(region: Polyhedron, aim: Aim, value: float, name: str = "keep {}") -> Polyhedron:
    """Return the region in which the aim reaches the value. The aim's name fills the row's."""
    form, block = aim.over(value), Block(name, [aim.label.name], np.sign(aim.label.factor))
    return region.with_rows(form[None, :-1], lower=-form[-1], block=block)


def in_turn(
    region: Polyhedron, aims: Iterable[Aim], kept: Iterable[tuple[Aim, Floats]] = ()
) -> list[Solution]:
    """Return one solution for each aim, or only the first if that has no optimum.

    A later aim with none leaves the plan as it was, under its own status. `kept` aims stay as good
    as at their plans. Each aim that has a role is recorded.
    """
    aims, kept = list(aims), list(kept)
    stages = _stages(region, aims, kept)
    # A speck can itself make a later aim seem infeasible.
    if stages and all(
        stage.found and stage.status in ("optimal", "infeasible") for stage in stages
    ):
        with suppress(Unfinished):
            x = _without_specks(region, [aim.in_role("") for aim in aims], kept, stages[-1].x)
            stages[-1] = replace(stages[-1], x=x, value=aims[-1].value(x))
    return stages


def _without_specks(
    region: Polyhedron, aims: list[Aim], kept: list[tuple[Aim, Floats]], x: Floats
) -> Floats:
    """Return the plan without the specks that later aims bought with an earlier one's slip.

    The aims are solved again as LPs, with the integer variables fixed and each speck at its bound.
    """
    units = scale_factors(region)[1]
    speck = SEARCH_GAP * np.abs(x / units).max() * units
    nearest = np.where(x - region.lower <= region.upper - x, region.lower, region.upper)
    is_speck = (x != nearest) & (np.abs(x - nearest) <= speck) & ~region.integer
    lower, upper = np.where(is_speck, nearest, [region.lower, region.upper])
    trials = [replace(region, lower=lower, upper=upper)] if is_speck.any() else []
    if len(aims) + len(kept) > 1 and region.integer.any() and not region.integer.all():
        trials.append(region)
    # The first aim is the one that is proved. A later one also loses what the slip bought.
    losses = [SEARCH_GAP, *[PROOF] * (len(aims) - 1)]
    for trial in trials:
        last = _stages(with_integers_fixed(trial, x), aims, kept)[-1]
        is_usable = last.status == "optimal" and region.contains(last.x)
        if is_usable and all(
            aim.value(x) - aim.value(last.x) <= loss * aim.size(x)
            for aim, loss in zip(aims, losses, strict=True)
        ):
            return last.x
    return x


def _stages(region: Polyhedron, aims: list[Aim], kept: list[tuple[Aim, Floats]]) -> list[Solution]:
    stages, held = list[Solution](), list(kept)
    for aim in aims:
        # Rows of integer variables have no allowance, so the forms' own rounding is given here.
        for give in GIVES[int(region.integer.any()) :] if held else (0.0,):
            tied = region
            for earlier, at in held:
                tied = at_least(tied, earlier, earlier.value(at) - give * earlier.size(at))
            if (best := aim.maximized(tied)).status != "infeasible":
                break
        if not stages and best.status != "optimal":
            return [best]
        if best.status == "optimal":
            held.append((aim, best.x))
        elif not best.found or best.value < aim.value(stages[-1].x):
            best = Solution(best.status, stages[-1].x, aim.value(stages[-1].x), best.bound)
        stages.append(best)
        if best.status == "limit":
            break
    return stages
