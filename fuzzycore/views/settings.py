"""One page's settings, and the controls that show them.

A setting may come from a link or have been made for another problem, so each is checked as it is
read, and falls back to its default.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeGuard

from fuzzycore.model import limits
from fuzzycore.views.parts import Select, TextBox, Toggle, setter


class Settings:
    def __init__(self, values: dict[str, Any], page: str) -> None:
        self._values, self.page = values, page

    @property
    def values(self) -> dict[str, Any]:
        """Return the settings of every page, under keys such as penalty.alpha."""
        return self._values

    def get(self, name: str, default: Any = None) -> Any:
        return self.values.get(f"{self.page}.{name}", default)

    def set(self, name: str, value: Any) -> None:
        if value is None:
            self.values.pop(f"{self.page}.{name}", None)
        else:
            self.values[f"{self.page}.{name}"] = value

    def number(self, name: str, default: float, low: float, high: float) -> float:
        value = self.get(name)
        return float(value) if is_number(value) and low <= value <= high else default

    def numbers(self, name: str, default: Sequence[float], low: float = 0.0) -> list[float]:
        value = self.get(name)
        fits = isinstance(value, list) and len(value) == len(default)
        if fits and all(is_number(item) and item >= low for item in value):
            return [float(item) for item in value]
        self.set(name, None)
        return list(default)

    def named_numbers(self, name: str, names: Sequence[str]) -> dict[str, float]:
        value = self.get(name)
        pairs = value.items() if isinstance(value, dict) else ()
        kept = {key: float(item) for key, item in pairs if key in names and is_number(item)}
        self.set(name, kept or None)
        return kept

    def words(self, name: str, default: str = "") -> str:
        value = self.get(name)
        return value if isinstance(value, str) else default

    def one_of(self, name: str, choices: Sequence[str], default: str = "") -> str:
        value = self.words(name)
        return value if value in choices else default or choices[0]

    def select(
        self,
        name: str,
        label: str,
        choices: Sequence[str] | Mapping[str, str],
        help: str,
        default: str = "",
        width: int | None = None,
    ) -> Select:
        words = choices if isinstance(choices, Mapping) else {choice: choice for choice in choices}
        value = self.one_of(name, list(words), default)
        return Select(name, label, words, value, setter(name), help, width)

    def toggle(self, name: str, label: str, help: str, default: bool = False) -> Toggle:
        value = self.get(name)
        return Toggle(
            name, label, value if isinstance(value, bool) else default, setter(name), help
        )

    def text_box(self, name: str, label: str, help: str, width: int | None = None) -> TextBox:
        return TextBox(name, label, self.words(name), setter(name), help, width)


def is_number(value: object) -> TypeGuard[float]:
    return type(value) in (int, float) and abs(value) <= limits.MAGNITUDE  # type: ignore[arg-type]
