"""The values that formulas work on, and Excel's rules for turning one kind into another."""

import math
import operator
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fuzzycore.formats.tables.addresses import Area
from fuzzycore.formats.tables.solver.expressions import Algebra, Expression, Quantity, TooLarge
from fuzzycore.model import formula as f
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import quoted

COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
_STARTS_AS_A_NUMBER = re.compile(r"\W{0,2}\d")
_NUMERAL = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(%?)\s*", re.I)


class Fault(Exception):
    """Why a cell has no value for us. It is itself a value, since an IF may pass it by."""

    def __init__(self, cause: str, code: str = "", place: str = "") -> None:
        self.cause, self.place = cause, place
        self.code = code
        """Excel's own error, which IFERROR catches. Empty where only we have no value."""

    @classmethod
    def of(cls, code: str) -> "Fault":
        deleted = "it refers to a cell that was deleted (#REF!)"
        return cls(deleted if code == "#REF!" else f"it gives the error {code}", code)


class NotConstant(Fault):
    """A plain number was needed. The innermost function that needs one gives its name."""

    def __init__(self, kind: str) -> None:
        super().__init__(f"a comparison of {kind} cannot be expressed")
        self.kind, self.operation = kind, ""

    def name(self, operation: str) -> None:
        self.operation = operation
        chooses = re.search("IF|LOOKUP|MATCH|INDEX|CHOOSE|OFFSET", operation)
        self.cause = (
            f"the choice that {operation} makes depends on {self.kind}, which cannot be expressed"
            if chooses
            else f"{operation} of {self.kind} cannot be expressed"
        )


class CellText(str):
    """Text that knows its cell, and the fuzzy number that it spells, if any."""

    cell: Area
    fuzzy: Expression | Fault | None = None

    @property
    def is_remark(self) -> bool:
        """As "about 45" or "tbd" is; a dash only says that there is nothing."""
        return not self.fuzzy and any(map(str.isalnum, self))


Scalar: TypeAlias = float | str | bool | Expression | Fault | None
Grid: TypeAlias = NDArray[Any]
"""Of scalars, with two axes."""


def grid_of(entries: Iterable[Scalar], shape: tuple[int, ...]) -> Grid:
    return np.fromiter(entries, dtype=object, count=math.prod(shape)).reshape(shape)


def as_grid(value: Scalar | Grid) -> Grid:
    return value if isinstance(value, np.ndarray) else grid_of([value], (1, 1))


def numeral(text: str) -> float | None:
    found = _NUMERAL.fullmatch(text)
    return float(found[1]) / (100 if found[2] else 1) if found else None


def attempt(operation: Callable[..., Any], *operands: Any) -> Any:
    """The result, or the fault as a value."""
    try:
        result = operation(*operands)
    except Fault as fault:
        return fault.with_traceback(None)
    except TooLarge:
        raise
    except InputError as error:
        return Fault(str(error))
    except ZeroDivisionError:
        return Fault.of("#DIV/0!")
    except (OverflowError, ValueError):
        return Fault.of("#NUM!")
    return Fault.of("#NUM!") if type(result) is float and not math.isfinite(result) else result


class Arithmetic(Algebra):
    """Excel's operators, on values of any kind."""

    def __init__(self) -> None:
        super().__init__()
        self.uncounted: dict[Area, str] = {}
        """Text that a sum passed over, where a number may have been meant."""

    def each(self, operation: Callable[..., Scalar], *operands: Scalar | Grid) -> Scalar | Grid:
        if not any(isinstance(operand, np.ndarray) for operand in operands):
            result: Scalar = attempt(operation, *operands)
            return result
        try:
            together = np.broadcast(*map(as_grid, operands))
        except ValueError:
            return Fault("its ranges differ in size", "#N/A")
        self.spend(together.size)
        return grid_of((attempt(operation, *entries) for entries in together), together.shape)

    def quantity(self, value: Scalar) -> Quantity:
        """As an operator takes it: a blank is 0, and text must spell a number."""
        if isinstance(value, CellText) and value.fuzzy:
            value = value.fuzzy
        if isinstance(value, Fault):
            raise value
        if isinstance(value, str):
            if (number := numeral(value)) is None:
                raise Fault(f"the text {quoted(value)} stands where a number is needed", "#VALUE!")
            return number
        return value if isinstance(value, Expression) else float(value or 0)

    def counted(self, value: Scalar) -> Quantity | None:
        """As a sum takes it from a range: None for text, truth values and blanks."""
        if isinstance(value, float | Expression):
            return value
        if isinstance(value, Fault) or (isinstance(value, CellText) and value.fuzzy):
            return self.quantity(value)
        if isinstance(value, CellText) and _STARTS_AS_A_NUMBER.match(value):
            self.uncounted[value.cell] = value
        return None

    def quantities(self, arguments: Iterable[Scalar | Grid]) -> Iterator[Quantity]:
        for argument in arguments:
            if isinstance(argument, np.ndarray):
                self.spend(argument.size)
                yield from (q for q in map(self.counted, argument.flat) if q is not None)
            else:
                yield self.quantity(argument)

    def settled(self, value: Scalar) -> float | str | bool | None:
        """A value that a choice may depend on."""
        if isinstance(value, Fault):
            raise value
        if isinstance(value, Expression) and isinstance(value := self.simplest(value), Expression):
            raise NotConstant("a variable" if self.varies(value) else "a fuzzy number")
        return value

    def number(self, value: Scalar) -> float:
        return float(self.settled(self.quantity(value)) or 0)

    def truth(self, value: Scalar) -> bool:
        if isinstance(value, str) and value.upper() in ("TRUE", "FALSE"):
            return value.upper() == "TRUE"
        return self.number(value) != 0

    def text(self, value: Scalar) -> str:
        value = self.settled(value)
        if isinstance(value, bool):
            return str(value).upper()
        return f"{value:.15g}" if isinstance(value, float) else value or ""

    def order(self, value: Scalar, other: Scalar = 0.0) -> tuple[int, Any]:
        """Numbers come before text, and text before truth values. A blank is like the other."""
        value = self.settled(value)
        if value is None:
            value = "" if isinstance(other, str) else False if isinstance(other, bool) else 0.0
        if isinstance(value, str):
            return 1, value.casefold()
        return (2, value) if isinstance(value, bool) else (0, float(f"{value:.15g}"))

    def operate(self, sign: str, left: Scalar, right: Scalar) -> Scalar:
        if sign in COMPARISONS:
            if isinstance(left, str) != isinstance(right, str):
                left, right = (getattr(side, "fuzzy", None) or side for side in (left, right))
            return bool(COMPARISONS[sign](self.order(left, right), self.order(right, left)))
        if sign == "&":
            return self.text(left) + self.text(right)
        first, second = self.quantity(left), self.quantity(right)
        if sign in "+-":
            return self.total([(1.0, first), (1.0 if sign == "+" else -1.0, second)])
        return {"*": self.times, "/": self.over, "^": self.power}[sign](first, second)

    def power(self, base: Quantity, exponent: Quantity) -> Quantity:
        base, exponent = self.simplest(base), self.simplest(exponent)
        if isinstance(base, float) and isinstance(exponent, float):
            return math.pow(base, exponent)
        if exponent in (0, 1):
            return base if exponent else 1.0
        return self.curved(f.power, base, exponent)
