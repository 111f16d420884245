"""Every page without a browser: each example and each tab."""

import re

import plotly.graph_objects as go
import pytest
from problems import example_names
from pytest import approx
from shown import Shown

import fuzzycore as fc
from fuzzycore.examples.models import example
from fuzzycore.examples.printed import printed_and_computed
from fuzzycore.formats.document import Document
from fuzzycore.methods.registry import METHODS
from fuzzycore.model.spreads import with_allowance
from fuzzycore.model.wording import figure
from fuzzycore.reports.contents import Source, answer_report
from fuzzycore.reports.report import report_html
from fuzzycore.ui.visits.state import Visit, arrival
from fuzzycore.ui.visits.work import Work
from fuzzycore.views.answer import Answer
from fuzzycore.views.site import EXHIBITS, PAGES
from fuzzycore.views.tables import outcomes_table

pytestmark = pytest.mark.usefixtures("one_search_for_components")
METHOD_PAGES = [key for key, page in PAGES.items() if page.example]
AWKWARD = {
    "one variable": "max (1, 2, 3) x\nx <= (3, 4, 6) penalty 3 tolerance 1",
    "no rows": "min (1, 2, 3) x + y",
    "empty": "max (1, 2, 3) x + y\nx + y <= 1\nx + y >= 2",
    "open": "max (1, 2, 3) x + y\nx - y <= 1 penalty 1 tolerance 1",
    "a point": "max (1, 2, 3) x + y\nx + y = 2\nx - y = 0",
    "free": "min x + 2 y + w\nx + y >= (-5, -4, -3) penalty 5\ny - x >= -1\nx >= -9\nfree y",
    "nothing to gain": "max 0 x + 0 y\nx + y <= 0",
    "five goals": (
        "max a: x\nmax b: y\nmin c: x + w\nmax d: w\nmax e: 1 + 0 x\nx + 2 y + w <= 4\nx + v <= 3"
    ),
    "zero denominator": "max (x + 1) / (2 - x - y)\nx + y <= 3 penalty 1",
    "undefined": "max log(x - 5) + y\nx + y <= 3",
    "extreme units": (
        "max (1e9, 2e9, 3e9) x + 1e-6 y\n1e-7 x + 1e-22 y <= (1e-5, 2e-5, 3e-5) penalty 1e17"
    ),
}


@pytest.mark.parametrize("page", METHOD_PAGES)
@pytest.mark.parametrize("name", [*example_names(), *AWKWARD])
def test_every_problem_on_every_page_has_a_result_or_a_reason(page, name):
    document = Document.from_text(AWKWARD[name]) if name in AWKWARD else example(name)
    shown = Shown(page, Visit(Work(own=document)))
    assert "fc-sentence" in shown.markup or "fc-fault" in shown.markup
    is_at_home = name in EXHIBITS and EXHIBITS[name].page == page
    assert not is_at_home or ("fc-fault" not in shown.markup and "not proved" not in shown.text)
    for _ in shown.each_tab() if is_at_home or name in AWKWARD else ():
        for spec in shown.figures.values() if is_at_home else ():
            assert go.Figure(spec).data or spec["layout"]["annotations"]


@pytest.mark.parametrize("page", PAGES)
def test_settings_of_the_wrong_shape_fall_back(page):
    names = (
        "alpha weights points pins rankings ranking row_ranking mode model aspirations level "
        "goal step A tab levels limits reference order criteria criterion measure gamma worst minus"
    )
    for value in (-7, "x", [None, {"x1": "a"}], {"a": {"b": None}}):
        settings = {f"{key}.{name}": value for key in PAGES for name in names.split()}
        assert "fc-fault" not in Shown(page, Visit(Work(settings=settings))).markup


def test_every_example_is_in_the_gallery():
    assert sorted(EXHIBITS) == example_names()


@pytest.mark.parametrize(
    "exhibit", [e for e in EXHIBITS.values() if e.is_from_paper], ids=lambda exhibit: exhibit.name
)
def test_a_reason_is_given_exactly_where_a_paper_differs(exhibit):
    for line in printed_and_computed(exhibit.name):
        agrees = line.computed == approx(line.printed, abs=0.01 if exhibit.name == "pop" else 3e-4)
        assert agrees != bool(line.reason), line


def test_every_page_and_the_report_give_one_plan_the_same_measures():
    document = example("transport")
    problem, wanted = document.problem, ["5,151.5", "9,521", "3,519"]
    x = fc.solve(problem, "ranking").x
    # Straight from the data: every cost 15% up, and every town's demand 42.5 above its delivery.
    assert approx(9521) == 1.15 * fc.evaluate(problem, "crisp", x).objective + 42.5 * 112
    words = "Expected cost {}; worst case {}; best case {}.".format(*wanted)
    for page in ("goal", "pareto", "tolerance", "ranking"):
        shown = Shown(page, Visit(Work(own=document)))
        assert shown.result.x == approx(x) and words in shown.text
        assert "ignores the penalties of Ayr" in shown.text and "Ayr 0.85" in shown.text
        assert shown.line("Ayr<")[6] == "0.85"
    compared = Shown("compare", Visit(Work(own=document)))
    assert compared.line("goal")[2:5] == wanted and "0.85 / 0.00" in compared.line("Ayr<")
    for page in METHOD_PAGES:
        # Under the other two, the depots cannot cover the demand that must be met.
        if (method := PAGES[page].method) and page not in ("chance", "fully_fuzzy"):
            shown = Shown(page, Visit(Work(own=document)))
            name = rf"[^<]*\b{method.name}\b[^<]*</td><td[^>]*>[^<]*</td>"
            line = re.search(name + r"<td[^>]*>([^<]*)</td>" * 3, compared.markup).groups()
            assert "Expected cost {}; worst case {}; best case {}.".format(*line) in shown.text
            answer = Answer(method, problem, method.options(), shown.result, None)
            outcomes = outcomes_table(answer.outcomes, None).lines[0]
            assert tuple(figure(outcomes[k]) for k in (3, 1, 4)) == line
    report = answer_report(
        Answer(
            method := METHODS["ranking"],
            problem,
            method.options(),
            fc.solve(problem, "ranking"),
            None,
        ),
        Source(""),
    )
    assert all(f"<span>{value}</span>" in report_html(report) for value in wanted)


@pytest.mark.parametrize("page", ["chance", "fully_fuzzy"])
def test_the_other_two_pages_give_the_comparisons_measures_too(page):
    work = Work(own=example("workshop"))
    line = Shown("compare", Visit(work)).line(PAGES[page].method.name)
    assert "{}; worst case {}; best case {}.".format(*line[2:5]) in Shown(page, Visit(work)).text


def test_a_repair_is_applied_in_one_click():
    text = "min 3 x + y\nLeeds: x + y >= 60\nstock: x + y <= 45\nlorries: y <= 5"
    shown = Shown("penalty", Visit(Work(own=Document.from_text(text))))
    assert "Leeds must fall by 15" in shown.text and shown.line("stock")[3] == "yes"
    next(b for b in shown.app.button if b.label == "Apply the repair").click()
    shown.run()
    assert shown.result.x == {"x": 40, "y": 5} and ">= 45" in shown.visit.document("penalty").text


def test_hard_rows_are_eased_to_the_level_that_has_a_plan_in_one_click():
    text = "min 3 x\nLeeds: x >= (30, 40, 60)\nstock: x <= 45"
    shown = Shown("penalty", Visit(Work(own=Document.from_text(text))))
    next(b for b in shown.app.button if b.label.endswith("α = 0.75")).click()
    shown.run()
    assert shown.result.x == approx({"x": 45})


def test_saving_a_scenario_or_reloading_changes_no_figure():
    visit = Visit()
    visit.exhibit(EXHIBITS["transport"])
    visit.tune("penalty", "penalty0", lambda p: with_allowance(p, "penalty", 0, 200))
    before = Shown("penalty", visit)
    visit.save_scenario("", "penalty", "penalty", before.result.x)
    for later in (visit, arrival({"w": visit.link_token("penalty")})):
        answers = [
            re.search("fc-answer.*?</dl>", s.markup)[0] for s in (before, Shown("penalty", later))
        ]
        assert answers[0] == answers[1] and "Possibility of more than 7,000" in answers[0]
