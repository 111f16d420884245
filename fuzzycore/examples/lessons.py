"""Each page's idea in a few sentences, and things to try. The tests check every claim."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce
from importlib.resources import files
from typing import Any

from fuzzycore.examples import example
from fuzzycore.formats.document import Document
from fuzzycore.model.problem import Problem
from fuzzycore.model.spreads import GROUPS, Group, Spread, with_allowance, with_spread

Change = Callable[[Problem], Problem]


@dataclass(frozen=True)
class Prompt:
    label: str
    notice: str
    settings: dict[str, Any] = field(default_factory=dict)
    changes: tuple[Change, ...] = ()
    example: str = ""
    """Empty for the page's own example."""

    def document(self, usual_example: str) -> Document | None:
        if not (name := self.example or usual_example):
            return None
        start = example(name)
        changed = reduce(lambda problem, change: change(problem), self.changes, start.problem)
        return start.with_problem(changed) if self.changes else start


def idea(page: str) -> str:
    """Markdown, with formulas between dollar signs."""
    return (files(__package__) / "ideas" / f"{page}.md").read_text(encoding="utf-8")


def _spread(group: Group, amount: float, relative: bool = False) -> Change:
    return lambda problem: with_spread(problem, group, Spread(amount, relative))


def _penalty(row: int, value: float) -> Change:
    return lambda problem: with_allowance(problem, "penalty", row, value)


_NO_DOUBT = tuple(_spread(group, 0) for group in GROUPS)

PROMPTS: dict[str, tuple[Prompt, ...]] = {
    "fuzzy_numbers": (
        Prompt(
            "Multiply with a negative corner",
            "Pop's rule starts at −3 · 2 = −6, but −3 · 7.5 = −22.5 is possible too.",
            {"A": [-3, 4, 5]},
        ),
        Prompt(
            "Divide across zero",
            "B can be 0 up to α = 0.25, and below that level the quotient has no bound.",
            {"B": [-1, 3, 7.5], "operation": "÷"},
        ),
        Prompt(
            "Same peak, different widths",
            "Rankings that average call it a tie. Those that lean to one side pick B if "
            "hopeful, and A if wary.",
            {"A": [3, 4, 5], "B": [0, 4, 8]},
        ),
    ),
    "penalty": (
        Prompt(
            "Take away all doubt",
            "With no spread the fuzzy optimum is the crisp one, and the outcome is the "
            "single number 3.5.",
            changes=_NO_DOUBT,
        ),
        Prompt(
            "Make the second row ten times dearer",
            "The plan backs away from that row: the possibility of breaking it falls from "
            "0.63 to below 0.2.",
            changes=(_penalty(1, 20),),
        ),
        Prompt(
            "Make every row cheap to break",
            "A unit of x1 now earns more than all its penalties, so no plan is best.",
            changes=tuple(_penalty(row, 0.3) for row in range(3)),
        ),
        Prompt(
            "Doubt only the prices more",
            "The outcome widens, but neither the plan nor EA moves: an even spread of a "
            "price averages out.",
            changes=(_spread("objective", 1.5),),
        ),
    ),
    "fractional": (
        Prompt(
            "Count only the middle corner",
            "That is the crisp problem again, so both optima meet at (1.5, 0.5).",
            {"weights": [0, 1, 0]},
        ),
        Prompt(
            "Count only the best case",
            "The plan leaves the region for a best case of 1.61, and its worst case falls "
            "below −48.",
            {"weights": [0, 0, 1]},
        ),
        Prompt(
            "See the triangle's error",
            "At point 1 the penalties set in part of the way down, and the straight side "
            "misses the true one by more than 1.",
            {"points": [{"x1": 1.2, "x2": 0.6}]},
        ),
    ),
    "goal": (
        Prompt(
            "Weigh every goal alike (model II)",
            "Without the division by each range, the compromise moves to yoghurt alone.",
            {"model": "II"},
        ),
        Prompt(
            "Insist on little water in total",
            "The goals are met well by making little, yet another plan has a far better "
            "return for no more water a tonne.",
            {"weights": {"water.numerator": 2}},
        ),
        Prompt(
            "The paper's example",
            "Both ratios peak at the same point, so there is nothing to trade: the "
            "compromise is best for both.",
            example="lachhwani",
        ),
    ),
    "pareto": (
        Prompt(
            "Try only a grid of weights",
            "Fifteen evenly spaced weights miss one of the five vertices. The exact map "
            "has them all.",
            {"grid": 4},
        ),
        Prompt(
            "Judge a plan inside the region",
            "It is dominated: another plan has more value, less ambiguity and less fuzziness.",
            {"points": [{"apples": 3, "cherries": 8}]},
        ),
        Prompt(
            "Trade mean against variance",
            "These ranks do not add up over the costs, so the set is an approximation and "
            "the plan only a local optimum.",
            {"rankings": ["centroid", "-variance"], "weights": [0.9, 0.1]},
        ),
        Prompt(
            "The paper's example",
            "With its misprints mended, one plan is best on all three rankings, so it "
            "wins on the whole map.",
            {"rankings": ["value", "ambiguity", "fuzziness"]},
            example="zangiabadi",
        ),
    ),
    "frank_wolfe": (
        Prompt(
            "Watch the plain method zigzag",
            "After 29 steps it is still short of 11.4. Full correction reaches 11.5 in two.",
            {"epsilon": 0, "delta": 0, "step": 29},
        ),
        Prompt(
            "Start at the other corner",
            "The path is different, but the problem is convex, so it ends at the same "
            "proved optimum.",
            {"points": [{"x1": 2, "x2": 0}], "step": 3},
        ),
        Prompt(
            "Doubt the formula too",
            "The plan for the most possible data stays, while the range of the optimal "
            "value more than triples.",
            changes=(_spread("objective", 20, relative=True),),
        ),
        Prompt(
            "Bend a row",
            "The staff row is a curve. The steps follow its tangent within move limits, "
            "and the optimum lies on it.",
            example="advertising",
        ),
    ),
    "tolerance": (
        Prompt(
            "Let nothing give way",
            "At level 1 the region shrinks to the crisp one, and the answer is the crisp optimum.",
            {"mode": "level", "level": 1},
        ),
        Prompt(
            "Set an easy goal",
            "The goal of 700 is met at level 1, and the plan still earns all that it can "
            "there: 797.",
            {"mode": "zimmermann", "goal": 700, "goal_tolerance": 50},
        ),
        Prompt(
            "Ask for too much",
            "The goal's line stays above the curve at every level, so there is no plan.",
            {"mode": "zimmermann", "goal": 1100, "goal_tolerance": 50},
        ),
        Prompt(
            "Rows that clash",
            "No blend meets every row in full, so the curve ends before level 1.",
            example="blend",
        ),
    ),
    "ranking": (
        Prompt(
            "Be a pessimist",
            "Judged by the lowest prices, only the steady lettuce is planted.",
            {"ranking": "interval(0,1)"},
        ),
        Prompt(
            "Be an optimist",
            "Judged by the highest prices, most beds go to asparagus.",
            {"ranking": "adamo(0)"},
        ),
        Prompt(
            "Balance both ends",
            "The compromise comes more than half of the way to the best for each end at once.",
            {"mode": "stratified"},
        ),
        Prompt(
            "Trust only the core",
            "At α = 1 both ends of the cut are the same number, so they share a plan and "
            "the level is 1.",
            {"mode": "stratified", "alpha": 1},
        ),
    ),
    "compare": (
        Prompt(
            "Take away all doubt",
            "Every method now gives the crisp plan, except tolerance, which still lets "
            "rows give way.",
            changes=_NO_DOUBT,
        ),
        Prompt(
            "Add a cautious plan",
            "Point 1 breaks no row for any data and has the best worst case, but the "
            "lowest expected profit.",
            {"points": [{"chairs": 20, "tables": 8}]},
        ),
        Prompt(
            "Make overtime dear",
            "The penalty plan backs away from the labour row, and its lead over the crisp "
            "plan more than doubles.",
            changes=(_penalty(1, 30),),
        ),
    ),
}
