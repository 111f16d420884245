"""Tidy model text as people write it by hand, with money, words, and lines of signs."""

import re
from functools import cached_property

from fuzzycore.formats.text.grammar import DECIMAL, NAME
from fuzzycore.formats.text.notations.indices import LONGEST_LINE, Indices
from fuzzycore.formats.text.statements import RESERVED
from fuzzycore.model.wording import listing, quoted

RELATION = r"(?:[<>=≤≥≦≧⩽⩾](?:(?<=[<>])=|(?<==)[<>])?)"
"""This also matches <=, >=, =< and =>. One class of first signs keeps a search fast."""
_VARIABLE = rf'(?:{NAME}|"\d+")'
"""A name in quotes is replaced by a number while a line is tidied."""
_NAMES = rf"{_VARIABLE}(?:\s*,\s*{_VARIABLE})*"
_CURRENCY = re.compile(r"(?:[$€£¥₹]|\bRs\.(?= ))(?=\s?[\d.(\[])|(?<=[\d)])\s?[$€£¥₹]")
_THOUSANDS = re.compile(
    r"[(\[][^()\[\]]*[)\]]"
    r"|(?<![\w.,])([1-9]\d{0,2}(?:(?:,\d{3})+|(?:[ \u00a0\u202f\u2009]\d{3})+))(?!\d|,\d)"
)
_GOAL_LAST = re.compile(r"(?:-{1,9}>|→|⟶)\s*(m(?:ax|in)\w*)[\s.!]*$", re.I)
_KIND_AS_REMARK = re.compile(
    r"(?:[(\[]|-- )(?:and )?((?:both |all )?(?:integers?|integral|binary))[)\]]?[\s.]*$", re.I
)
_GOAL_FIRST = re.compile(
    r"\s*(?:objective(?:\s+function)?\s*:\s*(?=m(?:ax|in))|objective(?:\s+function)?\s*:?\s*$)",
    re.I,
)
_GOAL_EQUALS = re.compile(r"\s*[A-Z]?_?(m(?:ax|in)(?:imi[sz]e)?)\s*=(?![^<>=≤≥]*[<>=≤≥])", re.I)
_FUZZY_NUMBERS = r"(?:(?:\s+(?:triangular|trapezoidal))?\s+fuzzy\s+(?:numbers?|variables?))?"
_KINDS = (
    (r"(?:∈|in)\s*\{\s*0\s*,\s*1\s*\}|=\s*0\s+or\s+1|binary", "binary"),
    (
        r"(?:∈|in)\s*(?:Z|ℤ|N|ℕ)(?:\^?\(?\+\)?|⁺|₊)?|(?:non-?\s?negative\s+)?(?:integers?|integral|whole(?:\s+numbers?)?)",
        "integer",
    ),
    (rf"(?:∈|in)\s*[Rℝ](?:\^?\(?\+\)?|⁺|₊)|(?:a\s+)?non-?\s?negative{_FUZZY_NUMBERS}", ">= 0"),
    (r"(?:∈|in)\s*[Rℝ]|(?:free|unrestricted)(?:\s+in\s+sign)?|u\.?r\.?s\.?", "free"),
    (r"non-?\s?positive", "<= 0"),
)
_SIGN_CLAUSE = re.compile(
    rf"\s*(?:(?:and|where|with)\s+)?(?:(?:both|all)\s+)?(?:({_NAMES})\s*(?:\b(?:is|are)\s+)?)??"
    rf"(?:({RELATION}\s*-?{DECIMAL})(?!\s+or)|(?<!\w)("
    + "|".join(kind for kind, _ in _KINDS)
    + r"))\s*(?:[,;]|$|(?=\band\b)|(?<=\s)(?=[^\W\d]))",
    re.I,
)
_SECOND_ROW = re.compile(
    rf"({RELATION}\s*-?{DECIMAL})(\s{{2,}}|\t| (?=[\d.]))"
    rf"(?=(?![*/^±]|penalty|tolerance)[^<>=≤≥,;]*[^\W\d][^<>=≤≥,;]*{RELATION})"
)
_SIGN_ALONE = re.compile(rf"\s*{_NAMES}\s*(?:(?:>=|≥|⩾)\s*0|\sfree|\sunrestricted)\s*", re.I)
_AND_BEFORE_NAMES = re.compile(
    rf"(?<=[\w\"]),?\s+and\s+(?={_NAMES}\s*(?:{RELATION}|∈|\b(?:is|are)\b|\s\w))"
)
_AT_MOST_ZERO = re.compile(r"(?:<=|=<|≤|⩽)\s*0(?:\.0*)?")

_INDEX_LABEL_OR_THOUSANDS = tuple(
    map(re.compile, (r"[\[(](?<=\w.)", r"[)\]](?<=[a-zA-Z].)", r"[, ](?<=\d.)\d{3}"))
)
"""Each pattern starts with a rare sign and looks behind, so a search skips the digits."""


class Tidier:
    """Tidies lines that have no comments, and whose quoted names are replaced by numbers."""

    def __init__(self, lines: list[str], indices: Indices) -> None:
        self.lines, self.indices = lines, indices
        self.thousands: list[str] = []
        self.non_positive: list[str] = []
        self.notes: list[str] = []

    def plain_words(self, line: str) -> str:
        """Rewrite the money, words and indices that would hide where a row's label ends."""
        if _is_plain(line):
            return line
        line = _CURRENCY.sub(lambda found: " " * len(found[0]), line)
        line = re.sub(r"\*\*([A-Za-z][A-Za-z .:]+)\*\*", r"  \1  ", line) if "**" in line else line
        line = self.indices.spelt_out(_KIND_AS_REMARK.sub(_kind_in_words, line))
        if goal := _GOAL_LAST.search(line):
            line = f"{goal[1]} {line[: goal.start()]}"
        if heading := _GOAL_FIRST.match(line):
            line = line[heading.end() :]
        if (goal := _GOAL_EQUALS.match(line)) and not self._has_goal:
            line = f"{goal[1]} {line[goal.end() :]}"
        return _THOUSANDS.sub(self._without_separators, line)

    def statements(self, lines: list[str]) -> list[str]:
        """Return the lines with a semicolon between the rows or signs that share a line."""
        tidied, is_in_bounds = [], False
        for k, line in enumerate(lines):
            if heading := re.match(r"\s*(bounds\s*:?\s*$|subject\s+to|s\.?t\b)", line, re.I):
                is_in_bounds = heading[1][0] in "bB"
            neighbours = (*lines[max(k - 1, 0) : k], *lines[k + 1 : k + 2])
            line = re.sub(r"(?<=[^\d.])\.\s*$", "", line) if line.rstrip().endswith(".") else line
            tidied.append(
                line if is_in_bounds else self._signs(line, neighbours) or self._rows(line)
            )
        if self.thousands:
            example = self.thousands[0]
            digits = re.sub(r"\D", "", example)
            self.notes.append(f"{example} was read as {digits}: its separator marks thousands.")
        if self.non_positive:
            names = listing(self.non_positive)
            self.notes.append(f"Among the signs, <= 0 was read as letting {names} be negative.")
        return tidied

    @cached_property
    def _has_goal(self) -> bool:
        goal = re.compile(r"\s*m(ax|in)(imi[sz]e|imum)?\b(?!\s*[=<>])", re.I)
        return any(map(goal.match, self.lines))

    def _without_separators(self, found: re.Match[str]) -> str:
        before = found.string[max(0, found.start() - 200) : found.start()]
        after = found.string[found.end() : found.end() + 200]
        # In "x <= 5,100 y <= 3" the comma parts two rows.
        ends_row = re.search(rf"{RELATION}\s*-?$", before)
        parts_rows = ends_row and re.match(rf"\s*[^\W\d][^,;]*?{RELATION}", after)
        if not found[1] or (parts_rows and not re.match(r"\s+and\b|\s\s", after)):
            return found[0]
        self.thousands.append(found[1])
        return re.sub(r"\D", "", found[1]).rjust(len(found[1]))

    def _signs(self, line: str, neighbours: tuple[str, ...]) -> str:
        """Rewrite a line such as "x1, x2 >= 0, x3 <= 0, x4 free". Return "" for any other."""
        heading = re.match(r"\s*(?:subject\s+to|s\.t\.)\s", line, re.I)
        rest = line[heading.end() if heading else 0 :]
        if " and " in rest:
            rest = _AND_BEFORE_NAMES.sub(_comma_between_names, rest)
        clauses, at = list[tuple[str, str]](), 0
        while at < len(rest.rstrip()):
            clause = _SIGN_CLAUSE.match(rest, at)
            names = clause and (clause[1] or (clauses[-1][0] if clauses and clause[3] else ""))
            if not (clause and names) or names.lower() in RESERVED:
                return ""
            kinds = (word for pattern, word in _KINDS if re.fullmatch(pattern, clause[3], re.I))
            kind = clause[2] or next(kinds)
            if not clause[1]:
                names = self._meant_by(clause[0], [earlier for earlier, _ in clauses])
            clauses.append((names, kind))
            at = clause.end()
        are_signs = all(re.fullmatch(r"[^\d]*0?(\.0*)?", kind) for _, kind in clauses)
        has_several = len(clauses) > 1 or "," in rest
        is_list = has_several or "positive" in rest or any(map(_SIGN_ALONE.fullmatch, neighbours))
        turns = are_signs and is_list and any(_AT_MOST_ZERO.fullmatch(kind) for _, kind in clauses)
        has_words = re.search(r"[^\W\d]|∈", re.sub(rf"{_NAMES}\s*{RELATION}", "", line))
        if not (turns or has_words or rest != line):
            return ""  # plain comparisons, which the grammar reads as they stand
        statements = "; ".join(self._statement(*clause, turns) for clause in clauses)
        return f"subject to {statements}" if heading else statements

    def _meant_by(self, clause: str, earlier: list[str]) -> str:
        """Return the names that a last clause is for, as in "x >= 0, y >= 0 and integer"."""
        if re.search(r"\b(both|all)\b", clause, re.I):
            return ", ".join(dict.fromkeys(earlier))
        if len(set(earlier)) > 1:
            shown = quoted(clause.strip(" ,;"))
            self.notes.append(f"{shown} was read as meant for {earlier[-1]} only.")
        return earlier[-1]

    def _statement(self, names: str, kind: str, turns: bool) -> str:
        if turns and _AT_MOST_ZERO.fullmatch(kind):
            self.non_positive += re.findall(_VARIABLE, names)
            return f"-inf <= {names} <= 0"
        return f"{kind} {names}" if kind.isalpha() else f"{names} {kind}"

    def _rows(self, line: str) -> str:
        if len(re.findall(RELATION, line)) < 2:
            is_goal = re.match(r"\s*m(ax|in)", line, re.I) and line.count("(") == line.count(")")
            return line.rstrip(", ") if is_goal else line
        line = re.sub(
            rf"({RELATION}[^<>=≤≥;]*?),?\s+(?:and|where|&)\s+(?=[^;]*{RELATION})", r"\1; ", line
        )
        # With a number first, as in 0 <= 2  x <= 4, it is one chain.
        chain = re.compile(rf"\s*(?:[^:]*:)?\s*-?[\d.][\d.e]*\s*{RELATION}")
        pieces = line.split(";")
        return ";".join(p if chain.match(p) else _SECOND_ROW.sub(r"\1; ", p) for p in pieces)


def _is_plain(line: str) -> bool:
    """Return whether this is a long row as programs write it, which needs no slow tidying."""
    return (
        len(line) > LONGEST_LINE
        and line.replace("±", "").isascii()
        and not any(sign in line for sign in ("$", "*", "..", "--", "->", "Rs."))
        and not any(pattern.search(line) for pattern in _INDEX_LABEL_OR_THOUSANDS)
        and bool(re.match(r"\s*(?!m(ax|in)|objective)\w+:", line, re.I))
    )


def _comma_between_names(found: re.Match[str]) -> str:
    """Turn the "and" of "x and y >= 0" into a comma, but not that of "x >= 0 and y >= 0"."""
    last = re.split(r"[\s,<>=≤≥]+", found.string[max(0, found.start() - 300) : found.start()])[-1]
    is_kind = any(re.fullmatch(pattern, last, re.I) for pattern, _ in _KINDS)
    return ", " if re.fullmatch(_VARIABLE, last) and not is_kind else found[0]


def _kind_in_words(found: re.Match[str]) -> str:
    """Turn "x, y >= 0 (integer)" into "… and integer", so that the bracket is no label."""
    is_sign = re.search(r"(>=|≥|⩾)\s*0\s*$", found.string[: found.start()])
    return f" and {found[1]}" if is_sign else found[0]
