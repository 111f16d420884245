"""Each claim of the lessons, held against the page that it sets up."""

import re

import numpy as np
import pytest
from pytest import approx
from viewed import Viewed, numbers

import fuzzycore as fc
from fuzzycore.examples.models import example
from fuzzycore.ui.visits.state import Visit
from fuzzycore.views.site import PAGES


def plan(shown):
    return list(shown.result.x.values())


def dots(shown, chart, name):
    return next(trace for trace in shown.figures[chart]["data"] if trace["name"] == name)


def width(shown):
    return np.ptp(shown.result.image.support)


def lead(shown):
    return np.subtract(*numbers(shown.line(name)[2] for name in ("penalty", "crisp")))


def to_perth(shown):
    return round(sum(x for name, x in shown.result.x.items() if name.endswith("Perth")), 6)


def cautious_plan_holds(now, _):
    lines = [
        numbers(now.line(name)[2:4])
        for name in ("point 1", "crisp", "penalty", "fractional", "goal", "pareto", "tolerance")
    ]
    return now.line("point 1")[5] == "within the rows for all data" and [
        np.argmin(lines, 0)[0],
        np.argmax(lines, 0)[1],
    ] == [0, 0]


# By page and by a lesson's label, what must hold after it, given the page before it.
CLAIMS = {
    "fuzzy_numbers": {
        "Multiply with a negative corner": lambda now, _: (
            (dots(now, "result", "Pop's rule")["x"][0], min(dots(now, "result", "exact")["x"]))
            == (-6, -22.5)
        ),
        "Divide across zero": lambda now, _: "B can be 0, with possibility 0.25" in now.text,
        "Same peak, different widths": lambda now, _: (
            now.line("roubens")[2:] == now.line("centroid")[2:] == ["4", "4"]
            and now.line("adamo")[2:] == ["4.5", "6"]
            and now.line("interval")[2:] == ["3.75", "3"]
        ),
    },
    "make_fuzzy": {
        "Doubt one town's demand": lambda now, before: (
            (now.result.rows["Perth"]["limit"], to_perth(now), to_perth(before)) == (80, 96, 80)
        ),
        "Let that town go short, at a price": lambda now, _: (
            to_perth(now) < 80 and "expects to break Perth" in now.text
        ),
    },
    "penalty": {
        "Take away all doubt": lambda now, _: (
            plan(now) == approx([1.5, 0.5]) and now.result.image.support == approx((3.5, 3.5))
        ),
        "Make the second row ten times dearer": lambda now, before: (
            float(now.line("second")[2]) < 0.2
            and float(before.line("second")[2]) == approx(0.63, abs=0.006)
        ),
        "Make every row cheap to break": lambda now, _: (
            now.result.status == "unbounded" and now.result.direction["x1"] == 1
        ),
        "Doubt only the prices more": lambda now, before: (
            plan(now) == approx(plan(before), abs=1e-4)
            and now.result.objective == approx(before.result.objective)
            and width(now) > width(before)
        ),
    },
    "fractional": {
        "Count only the middle corner": lambda now, _: plan(now) == approx([1.5, 0.5]),
        "Count only the best case": lambda now, _: (
            now.result.triangle[0] < -48
            and now.result.triangle[2] == approx(1.61, abs=0.005)
            and plan(now)[0] > 1.5
        ),
        "See the triangle's error": lambda now, _: float(now.line("point 1")[-1]) > 1,
    },
    "goal": {
        "Weigh every goal alike (model II)": lambda now, before: (
            now.result.x["cheese"] == 0 < before.result.x["cheese"]
        ),
        "Insist on little water in total": lambda now, _: (
            sum(plan(now)) == approx(6)
            and "return = 0.5625 and water = 2." in now.text
            and "return = 0.989 and water = 2, none worse" in now.text
        ),
        "The paper's example": lambda now, _: (
            numbers(now.line("Z1")[2:])
            == numbers(now.line("Z2")[2:])
            == approx(list(now.result.values.values()), abs=1e-4)
        ),
    },
    "pareto": {
        "Try only a grid of weights": lambda now, _: (
            len(dots(now, "weights", "grid")["x"]) == 15
            and re.search("5 the grid finds 4", now.text)
        ),
        "Judge a plan inside the region": lambda now, _: (
            "is dominated: some plan is better on every objective" in now.text
        ),
        "Trade mean against variance": lambda now, _: (
            now.result.status == "local" and "approximation" in now.text
        ),
        "The paper's example": lambda now, _: len(now.result.points) == 1,
    },
    "frank_wolfe": {
        "Watch the plain method zigzag": lambda now, _: (
            float(now.line("29")[2]) < 11.4 and "11.5 in 2 steps" in now.text
        ),
        "Start at the other corner": lambda now, before: (
            now.line("0")[1] != before.line("0")[1]
            and now.result.status == "optimal"
            and plan(now) == approx(plan(before))
        ),
        "Doubt the formula too": lambda now, before: (
            plan(now) == approx(plan(before)) and width(now) > 3 * width(before)
        ),
        "Bend a row": lambda now, _: (
            plan(now)[0] ** 2 + 2 * plan(now)[1] ** 2 == approx(600)
            and now.result.status == "optimal"
        ),
    },
    "tolerance": {
        "Let nothing give way": lambda now, _: (
            plan(now) == approx([dots(now, "region", "crisp optimum")[k][0] for k in "xy"])
        ),
        "Set an easy goal": lambda now, _: (
            (now.result.level, round(now.result.objective)) == (1, 797)
        ),
        "Ask for too much": lambda now, _: (
            now.result.status == "infeasible" and now.result.curve[0].objective < 1050
        ),
        "Rows that clash": lambda now, _: (
            now.result.status == "optimal" and now.result.curve[-1].level < 0.99
        ),
    },
    "ranking": {
        "Be a pessimist": lambda now, _: now.result.x["asparagus"] == 0,
        "Be an optimist": lambda now, _: now.result.x["asparagus"] > 3 * now.result.x["lettuce"],
        "Balance both ends": lambda now, _: 0.5 < now.result.level < 1,
        "Trust only the core": lambda now, _: now.result.level == 1,
    },
    "compromise": {
        "Add the goals up instead": lambda now, before: (
            sum(now.result.memberships.values()) > sum(before.result.memberships.values())
            and now.result.level < before.result.level - 0.1
        ),
        "Ask for a little more profit": lambda now, before: all(
            now.result.values[k] > before.result.values[k] for k in ("profit", "waste")
        ),
        "Ask for too much": lambda now, _: (
            now.result.status == "infeasible" and "misses its limit of" in now.text
        ),
        "Put waste first": lambda now, _: now.result.values["waste"] == approx(60),
        "Split one fuzzy income in three": lambda now, _: (
            list(now.result.values) == ["core", "downside", "upside"] and now.result.level > 0
        ),
    },
    "chance": {
        "Be content with possible": lambda now, before: (
            now.result.objective > 1.2 * before.result.objective and "expects to break" in now.text
        ),
        "Take a larger contract, and ask for certainty": lambda now, _: (
            now.result.status == "infeasible" and "no plan beyond" in str(now.figures["safety"])
        ),
        "Be sure of the profit too": lambda now, _: (
            now.result.x["lager"]
            > fc.solve(example("brewery").problem, "chance", level=0.5).x["lager"]
        ),
    },
    "fully_fuzzy": {
        "Compare the sides by rank": lambda now, before: (
            now.result.objective > before.result.objective
        ),
        "Make the harvest exact": lambda now, _: (
            "the right side of fruit, 90, is too sharp" in now.text
        ),
        "Open a fuzzy transport table": lambda now, _: (
            np.sum([x for k, x in now.result.fuzzy_x.items() if "hill" in k], axis=0)
            == approx([50, 60, 60, 75])
            and now.line("hill<")[1] == "(20, 25, 30)"
        ),
    },
    "compare": {
        "Take away all doubt": lambda now, _: (
            "Of 2 different plans" in now.text
            and now.line("tolerance")[0] == "tolerance and compromise"
        ),
        "Add a cautious plan": cautious_plan_holds,
        "Make overtime dear": lambda now, before: (
            lead(now) > 2 * lead(before) and now.line("labour")[2] < before.line("labour")[2]
        ),
    },
}


def test_every_lesson_has_its_claim():
    labels = {key: {lesson.label for lesson in page.lessons} for key, page in PAGES.items()}
    assert {key: own for key, own in labels.items() if own} == {
        k: set(c) for k, c in CLAIMS.items()
    }


@pytest.mark.parametrize(
    ("page", "label"), [(page, label) for page in CLAIMS for label in CLAIMS[page]]
)
def test_each_lessons_claim_is_true(page, label):
    (lesson,) = (lesson for lesson in PAGES[page].lessons if lesson.label == label)
    (visit := Visit()).follow(page, lesson)
    now = Viewed.of_visit(page, visit)
    assert lesson.notice in visit.remark
    assert CLAIMS[page][label](now, Viewed.of_visit(page, Visit())), now.text[:1800]
