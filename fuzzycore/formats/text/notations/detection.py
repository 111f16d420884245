"""Recognise other notations, and turn each into model text before the grammar reads it."""

import re
from collections.abc import Callable

from fuzzycore.formats.text.grammar import QUOTED
from fuzzycore.formats.text.notations.latex import from_latex
from fuzzycore.formats.text.notations.lindo import from_lindo, from_lingo
from fuzzycore.formats.text.notations.lp_solve import from_lp_solve
from fuzzycore.formats.text.notations.translation import Translation
from fuzzycore.model.errors import InputError

_LANGUAGES = (
    (
        r"^[ \t]*sets[ \t]*:|@(for|sum)\s*\(",
        "LINGO with sets",
        "In LINGO, export it as an MPS file (File > Export File > MPS Format)",
    ),
    (
        r"=[lge]=[^;]{0,999};|^[ \t]*solve\s+\w+\s+(using|m(ax|in)imi[sz]ing)\b",
        "GAMS",
        "Solve it with the solver CONVERT and its option CplexLP, which writes an LP file",
    ),
    (
        r"(^|;)[ \t]*(var|param|set)[ \t]+[a-z_]\w*\s*"
        r"(;|\{|:=|[<>]=[^;\n]{0,99};|,|in\b|integer|binary)",
        "MathProg or AMPL",
        "Make an LP file with 'glpsol --math model.mod --check --wlp model.lp', or in AMPL an MPS "
        "file with 'write mmodel;'",
    ),
)
_OURS_ALONE = re.compile(rf"{QUOTED}|#.*|//.*|^[ \t]*title[ \t]*:.*", re.I | re.M)
_TRANSLATORS: tuple[Callable[[str], Translation | None], ...] = (
    from_lingo,
    from_lp_solve,
    from_lindo,
)


def from_solver_notation(text: str) -> Translation | None:
    """Translate LINGO, lp_solve or LINDO, or else return None. Refuse modelling languages."""
    code = _OURS_ALONE.sub("", text) if ";" in text else ""
    for pattern, name, advice in _LANGUAGES if ";" in code else ():
        if re.search(pattern, code, re.I | re.M):
            raise InputError(f"this is {name}, which is not read. {advice}, and open that")
    return next(filter(None, (translate(text) for translate in _TRANSLATORS)), None)


def from_any_notation(text: str) -> Translation:
    if translation := from_solver_notation(text):
        return translation
    is_latex = any(sign in text for sign in "\\{$") and re.search(
        r"\\[a-zA-Z\\]|(?<![)\]])_\{|\$ ?[a-zA-Z][^$\n]*[<>=][^$\n]*\$", _OURS_ALONE.sub("", text)
    )
    return from_latex(text) if is_latex else Translation(text.split("\n"))
