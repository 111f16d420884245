"""The pages of the app, and getting to them."""

from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import streamlit as st

from fuzzycore.judging.slips import doubtful_product
from fuzzycore.model.problem import Problem


@dataclass(frozen=True)
class PageInfo:
    key: str
    """The page's URL and the name of its script."""
    label: str
    title: str
    method: str = ""
    example: str = ""

    @property
    def script(self) -> str:
        return f"pages/{self.key}.py"


PAGES = {
    page.key: page
    for page in (
        PageInfo("home", "Start", "fuzzycore"),
        PageInfo("gallery", "Gallery", "Gallery"),
        PageInfo("fuzzy_numbers", "Numbers", "Fuzzy numbers"),
        PageInfo("penalty", "Penalties", "Fuzzy LP by penalties", "penalty", "jamison-lodwick"),
        PageInfo("fractional", "Ratio", "A fuzzy ratio", "fractional", "pop"),
        PageInfo("goal", "Goals", "Goal programming", "goal", "dairy"),
        PageInfo("pareto", "Pareto", "The Pareto set", "pareto", "orchard"),
        PageInfo("frank_wolfe", "Curves", "Fuzzy Frank–Wolfe", "frank-wolfe", "gani-saleem"),
        PageInfo("tolerance", "Soft limits", "Soft constraints", "tolerance", "bakery"),
        PageInfo("ranking", "Ranked costs", "Ranked costs", "ranking", "market-garden"),
        PageInfo("compare", "Compare", "Compare the methods", "", "workshop"),
    )
}


def suitable_page(problem: Problem) -> str:
    if problem.is_curved:
        return "penalty" if doubtful_product(problem) else "frank_wolfe"
    has_ratio = any(objective.denominator is not None for objective in problem.objectives)
    if len(problem.objectives) > 1:
        return "goal" if has_ratio else "pareto"
    if has_ratio:
        return "fractional"
    return (
        "tolerance"
        if problem.rows.has_tolerance.any() and not problem.rows.has_penalty.any()
        else "penalty"
    )


@cache
def asset(name: str) -> str:
    return (files(__package__) / "assets" / name).read_text(encoding="utf-8")


def navigation() -> st.Page:
    st.session_state["routed"] = True
    pages = [
        st.Page(page.script, title=page.label, url_path=page.key, default=page.key == "home")
        for page in PAGES.values()
    ]
    return st.navigation(pages, position="top")


def ensure_routed() -> None:
    """On a cold server, Streamlit runs a deep link's script without app.py."""
    if "routed" not in st.session_state:
        navigation()
        st.rerun()
