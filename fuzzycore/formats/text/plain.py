"""Read the plain numbers and sums that make up a large model without the slower grammar.

It gives None for anything else, faults included, so the grammar alone decides what is wrong.
"""

import re

from fuzzycore.formats.text.grammar import (
    CONSTANTS,
    CORNERS,
    DECIMAL,
    FUNCTION_NAMES,
    INFINITY,
    QUOTED,
    RELATIONS,
    Reading,
    unquoted,
)
from fuzzycore.model import limits
from fuzzycore.model.linear import Linear
from fuzzycore.numbers.trapezoids import ONE, Corners

LEFT_TO_THE_GRAMMAR = 2
"""The grammar still reads this many last terms of a sum, so that what remains is a sum."""
_SPREAD = rf"-?{DECIMAL} ± {DECIMAL}%?"
NUMBER = re.compile(rf"-?{DECIMAL}|{CORNERS}|{_SPREAD}")
_TERM = re.compile(
    rf"\s*(?:([-+])\s*)?(?:(?:({DECIMAL}|{CORNERS})|\(({_SPREAD})\)) +)?([A-Za-z_]\w*|{QUOTED})",
    re.ASCII,
)
_VALUE = rf"\s*(?:{NUMBER.pattern}|\({_SPREAD}\))"
_RIGHT_SIDE = re.compile(
    rf"\s*(?:{'|'.join(RELATIONS)}){_VALUE}(?: +(?:penalty|tolerance) {_VALUE}%?)*"
)
_NO_VARIABLES = {*FUNCTION_NAMES, *CONSTANTS, *INFINITY, "e", "nan", "penalty", "tolerance"}


def plain_number(text: str, spellings: dict[Corners, str]) -> Corners | None:
    """Return the corners of a text that NUMBER matches, or None if it has a fault."""
    if text[0] == "(":
        values = [float(part) + 0.0 for part in text[1:-1].split(",")]
        if values != sorted(values):
            return None
        corners = values[0], values[1], values[-2], values[-1]
    elif "±" in text:
        left, right = text.split(" ± ")
        middle, amount, is_share = float(left) + 0.0, float(right.rstrip("%")), right[-1] == "%"
        if not amount <= limits.MAGNITUDE >= abs(middle):
            return None
        amount = abs(middle) * amount / 100 if is_share else amount
        corners = middle - amount, middle, middle, middle + amount
    else:
        value = float(text) + 0.0
        return (value,) * 4 if abs(value) <= limits.MAGNITUDE else None
    if corners[0] < -limits.MAGNITUDE or corners[3] > limits.MAGNITUDE:
        return None
    spellings.setdefault(corners, text)
    return corners


def plain_start(text: str, reading: Reading, is_row: bool) -> tuple[Linear, int]:
    """Return a plain sum's first terms and where the rest begins, and enter them in `reading`."""
    found, end = list[re.Match[str]](), 0
    while (term := _TERM.match(text, end)) and (term[1] or not found):
        found.append(term)
        end = term.end()
    is_plain = _RIGHT_SIDE.fullmatch(text, end) if is_row else not text[end:].strip()
    if not is_plain or len(found) <= LEFT_TO_THE_GRAMMAR or reading.products:
        return {}, 0
    typed = [term[4] for term in found]
    names = [unquoted(name) if name[0] == '"' else name for name in typed]
    if len(set(names) - {""}) < len(names) or not _NO_VARIABLES.isdisjoint(map(str.lower, typed)):
        return {}, 0
    terms: Linear = {}
    for name, term in zip(names, found[:-LEFT_TO_THE_GRAMMAR], strict=False):
        number = term[2] or term[3]
        if (corners := plain_number(number, reading.spellings) if number else ONE) is None:
            return {}, 0
        a, b, c, d = corners
        terms[name] = (0.0 - d, 0.0 - c, 0.0 - b, 0.0 - a) if term[1] == "-" else corners
    uses = reading.variables
    for name in terms:
        uses[name] = uses.get(name, 0) + 1
    if '"' in text:
        pairs = zip(names, typed, strict=True)
        reading.in_quotes.update(name for name, as_typed in pairs if as_typed[0] == '"')
    return terms, found[-LEFT_TO_THE_GRAMMAR].start()
