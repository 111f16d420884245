"""Read LP files, as CPLEX, Gurobi, GLPK, HiGHS, PuLP and Pyomo write them."""

import io
import re
from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from fuzzycore.formats.model_files.parts import Form, LineError, Parts, as_bound
from fuzzycore.formats.text.grammar import DECIMAL, MIRRORED, RELATIONS
from fuzzycore.model import limits
from fuzzycore.model.linear import CONSTANT
from fuzzycore.model.problem import Sense
from fuzzycore.model.wording import quoted

_HEADING = re.compile(
    r"\s*(?:(?P<max>max(?:imi[sz]e|imum)?)|(?P<min>min(?:imi[sz]e|imum)?)"
    r"|(?P<rows>subject\s+to|such\s+that|s\.?t\.?|lazy\s+constraints|user\s+cuts)"
    r"|(?P<refused>semi-continuous|semis?|sos|general\s+constraints|pwlobj)|(?P<bounds>bounds?)"
    r"|(?P<integer>gen(?:erals?)?|integers?|int)|(?P<binary>bin(?:ary|aries)?)|(?P<end>end))"
    r"(?:\s+multi-objectives)?(?::?\s*$|\s+(?![\s:<>=]))",
    re.I,
)
_NAME = r"[^\s\d.+\-*^<>=:\[\]\\](?:[^\s+\-*^<>=:\[\]\\]|\[[^\s\[\]]*\])*"
_TOKEN = re.compile(
    rf"(?P<attribute>(?:priority|weight|abstol|reltol)\s*=\s*[-+]?{DECIMAL})"
    r"|(?P<label>[^\s:<>=+*^]+)\s*:"
    rf"|(?P<number>{DECIMAL}|inf(?:inity)?(?![^\s+\-<>=]))|(?P<relation>[<>=]=?|=[<>])(?![<>=])"
    rf"|(?P<sign>[-+])|(?P<name>{_NAME})|(?P<mark>\S)",
    re.I,
)


_MISSING_END = "missing end"


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


def read_lp(text: str) -> Parts:
    return _LpFileReader(text).read()


def _tokens(text: str) -> Iterator[_Token]:
    number, section = 0, ""
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        line, start = line.partition("\\")[0], 0
        if len(line) > limits.SIGNS_A_LINE:
            limits.check_line(line)
        heading = _HEADING.match(line)
        if heading and not _is_a_variable(heading, line, section):
            section, start = str(heading.lastgroup), heading.end()
            yield _Token("heading", section, number)
        for found in _TOKEN.finditer(line, start):
            kind = str(found.lastgroup)
            if kind == "attribute" and section not in ("max", "min"):  # a row such as weight = 5
                name, _, value = found[0].partition("=")
                parts = ("name", name.strip()), ("relation", "="), ("number", value.strip())
                yield from (_Token(*part, number) for part in parts)
            else:
                yield _Token(kind, found[kind], number)
    yield _Token("heading", _MISSING_END, number)


def _is_a_variable(heading: re.Match[str], line: str, section: str) -> bool:
    """Return whether a heading's word is a variable here, as in "gen + x <= 4" or "bin free"."""
    rest = line[heading.end() :].strip()
    if not rest or not section or heading.lastgroup == "rows":
        return False
    return rest[0] in "+-" or rest.lower() == "free" or heading.lastgroup in ("max", "min", "end")


class _LpFileReader:
    def __init__(self, text: str) -> None:
        self.parts, self._stream = Parts(), _tokens(text)
        self._ahead: deque[_Token] = deque()
        self.last = _Token("", "", 1)
        self.binary: list[str] = []
        self.compounds: dict[str, int] = {}
        self.has_priorities = False

    def peek(self, skip: int = 0) -> _Token:
        while len(self._ahead) <= skip:
            self._ahead.append(next(self._stream, _Token("heading", _MISSING_END, self.last.line)))
        return self._ahead[skip]

    def take(self, kind: str = "", text: str = "") -> _Token | None:
        token = self.peek()
        if (kind and token.kind != kind) or (text and token.text.lower() != text):
            return None
        self.last = self._ahead.popleft()
        return self.last

    def need(self, kind: str, wanted: str, text: str = "") -> str:
        if token := self.take(kind, text):
            return token.text
        found = self.peek()
        what = "the section's end" if found.kind == "heading" else quoted(found.text)
        line = self.last.line if found.kind == "heading" else found.line
        raise LineError(line, f"expected {wanted}, but found {what}")

    def read(self) -> Parts:
        if self.peek().text not in ("max", "min"):
            raise LineError(self.peek().line, "an LP file starts with Maximize or Minimize")
        while (section := self.need("heading", "a section")) not in ("end", _MISSING_END):
            while self.peek().kind != "heading":
                self._statement(section)
        if self.has_priorities:
            self.parts.notes.append(
                "The objectives' priorities and the sizes of their weights were not read."
            )
        if section == _MISSING_END:
            self.parts.notes.append("The file has no End line, so it may be cut short.")
        for name in self.binary:
            variable = self.parts.variable(name)
            variable.lower, variable.upper = max(variable.lower, 0.0), min(variable.upper, 1.0)
        self.parts.objectives = self.parts.objectives or [("min", Form())]
        self._refuse_compounds()
        return self.parts

    def _statement(self, section: str) -> None:
        if section in ("max", "min"):
            self._objective("max" if section == "max" else "min")
        elif section == "rows":
            self._row()
        elif section == "bounds":
            self._bound()
        elif section == "refused":
            cause = "semi-continuous variables, SOS and general constraints cannot be expressed"
            raise LineError(self.peek().line, cause)
        else:
            self.parts.variable(name := self._name()).integer = True
            if section == "binary":
                self.binary.append(name)

    def _objective(self, sense: Sense) -> None:
        form, label = Form(), self.take("label")
        form.name = label.text if label else ""
        while attribute := self.take("attribute"):
            if re.match(r"weight\s*=\s*-", attribute.text, re.I):
                sense = "min" if sense == "max" else "max"
            self.has_priorities = True
        if self.peek().kind not in ("heading", "label"):
            self._sum(form)
        if self.peek().kind not in ("heading", "label"):
            self.need("heading", "+ or -")
        self.parts.objectives.append((sense, form))
        limits.check_count(len(self.parts.objectives), limits.OBJECTIVES, "objectives")

    def _row(self) -> None:
        label = self.take("label")
        row, is_limited = Form(label.text if label else ""), self._leading_limit()
        if is_limited:
            side = self._value()
            self._limit(row, MIRRORED[self._relation()], side)
        if self.peek().kind != "relation":
            self._sum(row)
        if not is_limited or self.peek().kind == "relation":
            relation = self._relation()
            self._limit(row, relation, self._value())
        if self.peek().line == self.last.line and self.peek().kind not in ("label", "heading"):
            self.need("heading", "the row to end after its number")
        self.parts.add_row(row)

    def _bound(self) -> None:
        limits_of, given = Form(), set()
        if is_limited := self._leading_limit():
            side = self._value()
            given.add(sense := MIRRORED[self._relation()])
            self._limit(limits_of, sense, side)
        variable = self.parts.variable(self._name())
        if self.take("name", "free"):
            given = {"="}
        elif not is_limited or self.peek().kind == "relation":
            given.add(sense := self._relation())
            self._limit(limits_of, sense, self._value())
        variable.lower = limits_of.low if given - {"<="} else variable.lower
        variable.upper = limits_of.high if given - {">="} else variable.upper

    def _leading_limit(self) -> bool:
        k = int(self.peek().kind == "sign")
        is_number = self.peek(k).kind == "number" and self.peek(k + 1).kind == "relation"
        return is_number and not self._is_last_value(k + 2)

    def _is_last_value(self, k: int) -> bool:
        """Return whether the token k ahead is a number that ends its row, as in 0 >= 3."""
        k += self.peek(k).kind == "sign"
        after = self.peek(k + 1)
        is_end = after.kind in ("heading", "label") or after.line > self.peek(k).line
        return self.peek(k).kind == "number" and is_end

    def _limit(self, row: Form, sense: str, side: float) -> None:
        row.low = row.low if sense == "<=" else max(row.low, side)
        row.high = row.high if sense == ">=" else min(row.high, side)

    def _relation(self) -> str:
        return RELATIONS[self.need("relation", "+, -, <=, >= or =")]

    def _sign(self) -> float:
        sign = 1.0
        while token := self.take("sign"):
            sign = -sign if token.text == "-" else sign
        return sign

    def _value(self) -> float:
        return self._sign() * as_bound(float(self.need("number", "a number")))

    def _name(self) -> str:
        name = self.need("name", "a variable")
        if name[0] in "(/" or name.count("(") != name.count(")") or re.search(r"/[\d.]*$|;$", name):
            cause = "an LP file has no brackets, quotients or semicolons in its rows"
            remedy = f"Multiply out {quoted(name)}, or save it as .flp"
            raise LineError(self.last.line, f"{cause}. {remedy}")
        if "/" in name or "," in name:
            self.compounds.setdefault(name, self.last.line)
        self.parts.variable(name)
        return name

    def _sum(self, form: Form) -> None:
        while True:
            factor = self._sign()
            if self.take("mark", "["):
                self._products(form, factor)
            else:
                number = self.take("number")
                factor *= float(number.text) if number else 1.0
                has_name = not number or self.take("mark", "*") or self.peek().kind == "name"
                name = self._name() if has_name else CONSTANT
                form.terms[name] = form.terms.get(name, 0.0) + factor
            if self.peek().kind != "sign":
                return

    def _products(self, form: Form, sign: float) -> None:
        found = []
        while not self.take("mark", "]"):
            factor = self._sign() * (float(n.text) if (n := self.take("number")) else 1.0)
            first = second = self._name()
            if self.take("mark", "^"):
                self.need("number", "2", "2")
            else:
                self.need("mark", "^ 2, or * and a variable", "*")
                second = self._name()
            found.append((first, second, sign * factor))
        divisor = 1.0
        if self.peek().kind == "name" and self.peek().text.startswith("/"):
            typed = self.need("name", "/")[1:] or self.need("number", "2")
            if typed not in ("2", "2.0"):
                raise LineError(self.last.line, f"expected ] / 2, but found ] / {typed}")
            divisor = 2.0
        for first, second, factor in found:
            form.add_product(first, second, factor / divisor)

    def _refuse_compounds(self) -> None:
        """Raise for a name such as x/y or x,y if x and y are variables too."""
        for name, line in self.compounds.items():
            parts = filter(None, re.split("[/,]", name))
            if name[0] == "," or all(part in self.parts.variables for part in parts):
                cause = "an LP file has no quotients, and no commas in lists or numbers"
                raise LineError(line, f"{quoted(name)} would be one name: {cause}")
