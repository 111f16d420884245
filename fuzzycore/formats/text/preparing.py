"""Turn what was typed, in any notation, into the statements that the grammar reads."""

import re
from collections.abc import Callable
from dataclasses import replace

from fuzzycore.formats.text.grammar import NAME, QUOTED, unquoted
from fuzzycore.formats.text.notation import in_quotes
from fuzzycore.formats.text.notations.detection import from_any_notation
from fuzzycore.formats.text.notations.homework import Tidier
from fuzzycore.formats.text.notations.indices import Indices
from fuzzycore.formats.text.notations.labels import without_labels
from fuzzycore.formats.text.printed import has_lr_variable, plain_notation, without_slashes
from fuzzycore.formats.text.signs import with_one_spelling
from fuzzycore.formats.text.statements import RESERVED, TITLE, Script, split, without_comment
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError

MOST_AMBIGUITIES = 4
"""At most this many notes of a kind are given, since more would hide the answer."""
_NO_NAME_ALONE = "0123456789 .,()+-±%"
"""Every name has a character besides these, so counting the others bounds the names."""
_NAMES = re.compile(rf"(?:{QUOTED}|{NAME})(?:\[[\w,]*\])?( ?[:)\]])?")


def prepared(text: str) -> tuple[Script, list[str]]:
    text = re.sub(r"\r\n?", "\n", text)
    check_size(text)
    translation = from_any_notation(text)
    lines, notes = [without_comment(line) for line in translation.lines], translation.notes
    codes, labels = [code for code, _ in lines], dict[int, str]()
    assumed: list[str] = []
    has_variable = has_lr_variable("\n".join(c for c in codes if not TITLE.match(c)), assumed)

    def each_line(change: Callable[[str], str]) -> list[str]:
        changed: list[str] = []
        try:
            changed.extend(code if TITLE.match(code) else change(code) for code in codes)
        except InputError as error:
            line = translation.origins[len(changed)] if translation.origins else len(changed) + 1
            raise InputError(f"line {line}: {error}") from None
        return changed

    codes = each_line(lambda code: plain_notation(code, assumed, has_variable))
    if translation.is_informal:
        codes, labels = _tidied(codes, translation.tilde, notes)
    # The labels are gone by now, so a date in one is not taken for a triangle.
    codes = each_line(lambda code: without_slashes(code, assumed))
    notes += [*dict.fromkeys(assumed)][:MOST_AMBIGUITIES]
    script = split(list(zip(codes, (comment for _, comment in lines), strict=True)), labels)
    moved = {k for k, (typed, _) in enumerate(lines) if len(codes[k]) != len(typed)}
    return replace(script, origins=translation.origins, moved=moved), notes


def check_size(text: str) -> None:
    """Raise if mere counting shows the model to be past a limit, before any slow work."""
    limits.check_count(len(text), limits.FILE_BYTES, "characters of model text")
    lines = text.count("\n") + text.count(";") - text.count(";\n")
    limits.check_count(lines, limits.TEXT_LINES, "lines")
    if len(text) < limits.VARIABLES:
        return
    code = text
    if any(sign in text for sign in "#/!"):
        code = re.sub(rf"({QUOTED})|(?:#|//|!|/\*).*", lambda found: found[1] or "", text)
    # Each variable may have two bounds.
    relations = max(sum(map(code.count, "<>≤≥")), code.count("="))
    limits.check_count(relations - 2 * limits.VARIABLES - limits.OBJECTIVES, limits.ROWS, "rows")
    limits.check_line(max(code.replace(";", "\n").split("\n"), key=len))
    if len(code) - sum(map(code.count, _NO_NAME_ALONE)) <= limits.VARIABLES:
        return
    names: set[str] = set()
    for found in _NAMES.finditer(code):
        if not found[1]:  # or it may be a label
            names.add(found[0])
            limits.check_count(len(names) - len(RESERVED), limits.VARIABLES, "variables")


def _tidied(codes: list[str], tilde: str, notes: list[str]) -> tuple[list[str], dict[int, str]]:
    """Return the tidied lines and their labels. Quoted names are set aside meanwhile."""
    names: dict[str, int] = {}

    def quote(name: str) -> str:
        return f'"{names.setdefault(name, len(names))}"'

    def restored(line: str) -> str:
        return re.sub(r'"(\d+)"', lambda found: in_quotes(spelled[int(found[1])]), line)

    titles = {k: code for k, code in enumerate(codes) if TITLE.match(code)}
    lines = [
        re.sub(QUOTED, lambda found: quote(found[0][1:-1].replace('""', '"')), c) if '"' in c else c
        for c in codes
    ]
    lines = ["" if k in titles else line for k, line in enumerate(lines)]
    lines = with_one_spelling(lines, tilde, notes)
    ambiguities: list[str] = []
    tidier = Tidier(lines, Indices(lines, quote, ambiguities))
    lines, labels = without_labels(list(map(tidier.plain_words, lines)), ambiguities)
    lines, spelled = tidier.statements(lines), list(names)
    notes += map(restored, [*dict.fromkeys(ambiguities)][:MOST_AMBIGUITIES] + tidier.notes)
    tidied = [
        titles.get(k) or (restored(line) if '"' in line else line) for k, line in enumerate(lines)
    ]
    return tidied, {k: unquoted(restored(label)) for k, label in labels.items()}
