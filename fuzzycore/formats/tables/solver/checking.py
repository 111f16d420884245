"""Checking a reading: at the saved plan, each of our formulas must give its cell's saved value."""

import math
from collections.abc import Iterable, Mapping
from functools import cache

from fuzzycore.formats.tables.addresses import Area
from fuzzycore.formats.tables.solver.expressions import Quantity
from fuzzycore.formats.tables.solver.tracing import Tracer, place
from fuzzycore.model.intervals import enclosure
from fuzzycore.model.wording import count, figure

AGREEMENT = 1e-9
"""Of the size of a formula's terms. Excel and we round differently, but by far less."""
SMALL = 1e-3
"""Terms that all but cancel leave rounding of larger numbers behind."""


def check_reading(
    tracer: Tracer, formulas: Iterable[tuple[Area, Quantity]], plan: Mapping[str, float]
) -> tuple[bool, str]:
    """Whether all agree, and that in words."""
    algebra, box = tracer.a, {name: (value, value) for name, value in plan.items()}

    @cache
    def value_of(unknown: int) -> float:
        low, high = enclosure(algebra.unknowns[unknown], box)
        return (low + high) / 2

    checked, fuzzy, differing = 0, 0, []
    for cell, quantity in dict(formulas).items():
        saved = tracer.book.page(cell.sheet).values.get(cell.corner)
        if algebra.is_fuzzy(quantity):
            fuzzy += 1
        elif isinstance(saved, float):
            terms = [factor * value_of(j) for (j, _), factor in algebra.terms(quantity).items()]
            ours, size = sum(terms), sum(map(abs, terms))
            checked += 1
            if not (math.isfinite(size) and abs(ours - saved) <= AGREEMENT * max(size, SMALL)):
                differing.append((cell, saved, ours))
    if computed := [found for found in differing if tracer.saved(found[0]) is not None]:
        cell, saved, ours = computed[0]
        return False, (
            f"The check of the reading fails for {len(computed):,} of {count(checked, 'formula')}:"
            f" {place(cell)} was saved as {figure(saved, 8)}, but is {figure(ours, 8)} as read. "
            "Recalculate and save the workbook; if this stays, do not trust the answer."
        )
    aside = f" Excel cannot compute the {count(fuzzy, 'formula')} with fuzzy numbers." * bool(fuzzy)
    aside += " A plan of zeros tests only their constants." * (not any(plan.values()))
    if differing or not checked:
        return True, "The workbook holds no computed values to check the reading against."
    return True, (
        f"Checked: at the saved plan, {count(checked, 'formula')} of the objective and the rows "
        f"{'gives' if checked == 1 else 'give'} the values that Excel saved.{aside}"
    )
