"""One page's settings, and the Streamlit widgets that show them.

A setting may come from a link or have been made for another problem, so each is checked as it is
read, and falls back to its default.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeGuard

import streamlit as st

from fuzzycore.model import limits
from fuzzycore.ui.visits.state import Visit


@dataclass(frozen=True)
class Settings:
    visit: Visit
    page: str

    def get(self, name: str, default: Any = None) -> Any:
        return self.visit.settings.get(f"{self.page}.{name}", default)

    def set(self, name: str, value: Any) -> None:
        if value is None:
            self.visit.settings.pop(f"{self.page}.{name}", None)
        else:
            self.visit.settings[f"{self.page}.{name}"] = value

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
        choices: Sequence[str],
        help: str,
        default: str = "",
        **look: Any,
    ) -> str:
        value = self.one_of(name, choices, default)
        st.selectbox(label, choices, help=help, **self.bind(name, value), **look)
        return value

    def toggle(self, name: str, label: str, help: str) -> bool:
        value = self.get(name) is True
        st.toggle(label, help=help, **self.bind(name, value))
        return value

    def text(self, name: str, label: str, help: str, default: str = "", **look: Any) -> str:
        value = self.words(name, default)
        st.text_input(label, help=help, **self.bind(name, value), **look)
        return value

    def bind(self, name: str, value: Any) -> dict[str, Any]:
        return bound(f"{self.page}.{name}", value, lambda new: self.set(name, new))


def bound(key: str, value: Any, store: Callable[[Any], None]) -> dict[str, Any]:
    """The arguments that make a widget show `value` and hand its changes to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def is_number(value: object) -> TypeGuard[float]:
    return type(value) in (int, float) and abs(value) <= limits.MAGNITUDE  # type: ignore[arg-type]
