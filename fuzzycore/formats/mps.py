"""MPS and LP files as crisp problems."""

import math
import re

from fuzzycore.engine.model_files import read_model
from fuzzycore.model.building import Draft, ObjectiveDraft, RowDraft, VariableDraft, fresh_name
from fuzzycore.model.errors import InputError
from fuzzycore.model.linear import CONSTANT
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import quoted
from fuzzycore.numbers.trapezoids import Corners

_LOSES_DATA = re.compile("ignored|not defined|duplicate|same name", re.I)


def read_mps(text: str, suffix: str) -> Problem:
    """A ranged row becomes two rows, named with _low and _high."""
    text = "\n".join(text.splitlines()) + "\n"
    if suffix == ".mps":
        _check_values(text)
    model = read_model(text, suffix)
    for complaint in model.complaints:
        if _LOSES_DATA.search(complaint):
            raise InputError(f"part of the file would be lost: {complaint}")
    region, names = model.region, model.variables
    if len(names) != region.width:
        raise InputError("two variables have the same name")
    kinds = map(
        VariableDraft, region.lower.tolist(), region.upper.tolist(), region.integer.tolist()
    )
    title = re.search(r"^NAME[ \t]+(\S.*)", text, re.M) if suffix == ".mps" else None
    draft = Draft(title[1] if title else "", dict(zip(names, kinds, strict=True)))
    costs = {name: _crisp(cost) for name, cost in zip(names, model.costs.tolist(), strict=True)}
    costs[CONSTANT] = _crisp(model.constant)
    draft.objectives.append(ObjectiveDraft("", "max" if model.maximizes else "min", costs))
    taken = set(model.rows)
    starts, columns, entries = (
        part.tolist() for part in (region.matrix.indptr, region.matrix.indices, region.matrix.data)
    )
    for i, (low, high) in enumerate(zip(region.row_lower, region.row_upper, strict=True)):
        name = model.rows[i] if i < len(model.rows) else ""
        if not name or name.startswith("HiGHS_R"):
            name = fresh_name("row", i + 1, taken)
        terms = {names[columns[k]]: _crisp(entries[k]) for k in range(starts[i], starts[i + 1])}
        sides = [("=", low, "")] if low == high else [(">=", low, "_low"), ("<=", high, "_high")]
        sides = [side for side in sides if math.isfinite(side[1])]
        for sense, rhs, ending in sides:
            label = name + ending if len(sides) == 2 else name
            draft.rows.append(RowDraft(label, terms, sense, _crisp(float(rhs))))
    return draft.build()


def _crisp(value: float) -> Corners:
    return (value, value, value, value)


def _check_values(text: str) -> None:
    """HiGHS reads '4.S' as 4 and 'abc' as 0 without a word."""
    section = ""
    for number, line in enumerate(text.split("\n"), 1):
        words = line.split()
        if not words or line.startswith("*"):
            continue
        if not line[0].isspace() and len(words) < 3:
            section = words[0].upper()
            continue
        values = []
        if section in ("COLUMNS", "RHS", "RANGES") and "'MARKER'" not in words:
            values = [words[-1], *words[2:3] * (len(words) == 5)]
        elif section == "BOUNDS" and words[0].upper() in ("UP", "LO", "FX", "LI", "UI"):
            values = words[-1:]
        for value in values:
            try:
                is_number = not math.isnan(float(value.upper().replace("D", "E")))
            except ValueError:
                is_number = False
            if not is_number:
                raise InputError(f"line {number}: expected a number, but found {quoted(value)}")
    if section != "ENDATA":
        raise InputError("the file ends before its ENDATA line, so it may be cut short")
