"""Parse Excel's formulas into trees, from openpyxl's tokens. Nothing is executed."""

import re
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from fuzzycore.formats.tables.book import ErrorCode
from fuzzycore.model import limits

Kind = Literal["constant", "array", "reference", "chain", "negative", "call", "union", "span"]
_BINDING = {"^": 5, "*": 4, "/": 4, "+": 3, "-": 3, "&": 2} | dict.fromkeys(
    ["=", "<>", "<", ">", "<=", ">="], 1
)
_NUMBER = re.compile(r"(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.I)
_NEWER_FUNCTION = re.compile(r"_XL(?:FN|WS)\.(?:_XL\w+\.)*([\w.]+)")


class Node(NamedTuple):
    kind: Kind
    content: Any = None
    """This is a constant, a reference's text, a function's name, or the parts' operators."""
    parts: tuple["Node", ...] = ()

    @property
    def is_text(self) -> bool:
        return self.kind == "constant" and isinstance(self.content, str)

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


class Unparsed(Exception):
    """The text is no formula that we can take apart."""


def parse_formula(text: str) -> Node:
    from openpyxl.formula.tokenizer import Tokenizer, TokenizerError

    try:
        tokens = Tokenizer("=" + text.removeprefix("=").replace("\r", " ")).items
        parser = _Parser([token for token in tokens if token.type != "WHITE-SPACE"])
        tree = parser.union()
    except (TokenizerError, IndexError):
        raise Unparsed("its formula cannot be read") from None
    if parser.tokens:
        raise Unparsed(f"its formula cannot be read from {parser.tokens[-1].value} on")
    return tree


def macro_in(formula: Node, text: str) -> str:
    """Return the name of a function in the formula that is not Excel's own, or else "".

    A file marks the functions that are newer than openpyxl's list with a prefix such as _xlfn.
    """
    from openpyxl.utils.formulas import FORMULAE

    names = {node.content for node in formula.walk() if node.kind == "call"} - FORMULAE
    # The references of Google's functions are followed, so these are no secret to us.
    return min(names - {"DUMMYFUNCTION", *_NEWER_FUNCTION.findall(text.upper())}, default="")


class _Parser:
    """Parses by precedence climbing. Like operators make one node, so a long sum is not deep."""

    def __init__(self, tokens: list[Any]) -> None:
        self.tokens = tokens[::-1]
        self.depth = 0

    def union(self) -> Node:
        parts = [self.chain()]
        while self._takes("OPERATOR-INFIX", ","):
            parts.append(self.chain())
        return parts[0] if len(parts) == 1 else Node("union", None, tuple(parts))

    def chain(self, weakest: int = 1) -> Node:
        node = self._signed()
        while (binding := self._binding()) >= weakest:
            operators, parts = [], [node]
            while self._binding() == binding:
                operators.append(self.tokens.pop().value)
                parts.append(self.chain(binding + 1))
            node = Node("chain", tuple(operators), tuple(parts))
        return node

    def _binding(self) -> int:
        is_operator = self.tokens and self.tokens[-1].type == "OPERATOR-INFIX"
        return _BINDING.get(self.tokens[-1].value, 0) if is_operator else 0

    def _takes(self, kind: str, value: str) -> bool:
        found = bool(self.tokens) and (self.tokens[-1].type, self.tokens[-1].value) == (kind, value)
        if found:
            self.tokens.pop()
        return found

    def _signed(self) -> Node:
        """Parse an operand with its signs, which bind tighter than a power: -A1^2 is (−A1)²."""
        minuses = 0
        while self.tokens[-1].type == "OPERATOR-PREFIX":
            minuses += self.tokens.pop().value == "-"
        node = self._operand()
        while self.tokens and self.tokens[-1].value.startswith(":"):
            self.tokens[-1].value = self.tokens[-1].value[1:]
            node = Node("span", None, (node, self._operand()))
        for _ in range(minuses and 2 - minuses % 2):  # two minuses turn TRUE into 1
            node = Node("negative", None, (node,))
        percents = 0
        while self._takes("OPERATOR-POSTFIX", "%"):
            percents += 1
        hundreds = [Node("constant", 100.0)] * percents
        return Node("chain", ("/",) * percents, (node, *hundreds)) if percents else node

    def _operand(self) -> Node:
        token = self.tokens.pop()
        if token.type == "OPERAND":
            return _leaf(token.value, token.subtype)
        if token.subtype != "OPEN":
            raise IndexError
        self.depth += 1
        if self.depth > limits.NESTING:
            limit = f"the limit is {limits.NESTING} levels"
            raise Unparsed(f"its formula is nested too deeply: {limit}")
        if token.type == "PAREN":
            node = self.union()
            if not self._takes("PAREN", ")"):
                raise IndexError
        else:
            node = self._array() if token.type == "ARRAY" else self._call(token.value[:-1])
        self.depth -= 1
        return node

    def _call(self, opening: str) -> Node:
        start, _, name = opening.rpartition(":")  # as in A1:INDEX(…)
        arguments: list[Node] = []
        while not self._takes("FUNC", ")"):
            if arguments and not self._takes("SEP", ","):
                raise IndexError
            is_omitted = self.tokens[-1].type == "SEP" or self.tokens[-1].subtype == "CLOSE"
            arguments.append(Node("constant") if is_omitted else self.chain())
        call = Node("call", re.sub(r"^(_+XL\w+\.|@)+", "", name.upper()), tuple(arguments))
        return Node("span", None, (Node("reference", start), call)) if start else call

    def _array(self) -> Node:
        entries, height = [self.chain()], 1
        while not self._takes("ARRAY", "}"):
            height += self.tokens.pop().value == ";"
            entries.append(self.chain())
        if len(entries) % height:
            raise IndexError
        return Node("array", height, tuple(entries))


def _leaf(text: str, kind: str) -> Node:
    if kind == "TEXT":
        return Node("constant", text[1:-1].replace('""', '"'))
    if text.upper() in ("TRUE", "FALSE"):
        return Node("constant", text.upper() == "TRUE")
    if _NUMBER.fullmatch(text):
        return Node("constant", float(text))
    if kind == "ERROR" or text.endswith("#REF!"):
        return Node("constant", ErrorCode(text[text.rindex("#") :]))
    return Node("reference", text)
