"""What every method's page has beyond its own parts: the plan, its rows, prices and conflicts."""

from collections.abc import Iterator, Sequence
from functools import partial

from fuzzycore.judging.prices import Prices
from fuzzycore.judging.repair import repaired
from fuzzycore.judging.worst_case import causes
from fuzzycore.methods.information import InformationValues
from fuzzycore.plots.amounts import causes_figure, plan_figure, rows_figure, tornado_figure
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.solid import can_be_solid, solid_figure
from fuzzycore.views import tables
from fuzzycore.views.answer import Answer
from fuzzycore.views.page import Page
from fuzzycore.views.parts import (
    Button,
    Chart,
    Columns,
    Part,
    Rewrite,
    Section,
    Text,
    Working,
    note,
)
from fuzzycore.views.settings import Settings
from fuzzycore.views.spec import Spec
from fuzzycore.views.tables import SHORT_LIST, Table

WIDEST_GRID = 100
"""On a page a grid can be scrolled, so it may be wider than in print."""
LARGE_WIDTHS = [6, 7, 7]
"""These are the shares of the method's own plot, the plan and the rows."""
SLICE = "A slice of the region"


def complete(page: Page, spec: Spec | None) -> None:
    """Add the shared parts to a page. `spec` is that of the method that answered, if one did."""
    answer, shared = page.answer, dict[str, Section]()
    if answer and spec:
        shared = _sections_of(page, answer, spec)
        if not page.is_stale:
            page.above += _repair_buttons(answer, spec)
    if answer and answer.result.x:
        page.featured = answer.plans, answer.plan, "The rows"
    elif page.featured and page.is_large:
        shared = {"Every variable": partial(_every_variable, page, page.featured[0])}
    _arrange_plots(page)
    if page.has_vertices:
        help = "With their values. To move a row, drag the green dot on its line"
        page.below.append(page.settings.toggle("vertices", "Label the region's vertices", help))
    sections = shared | page.sections if page.is_large else page.sections | shared
    if (marked := page.marked) is not None and can_be_solid(page.problem):
        solid = {
            "The region in 3-D": lambda: [Chart(solid_figure(page.problem, marked), "solid", 36)]
        }
        sections = solid | sections
    page.sections = sections | ({SLICE: partial(_slice, page)} if page.slice else {})


def _sections_of(page: Page, answer: Answer, spec: Spec) -> dict[str, Section]:
    result = answer.result
    if result.conflict or result.repair:
        return {"The conflict": lambda: [tables.conflict_table(answer.problem, result)]}
    if not result.x:
        return {}
    sections: dict[str, Section] = {
        "The plan and its rows": partial(_plan_and_rows, page, answer),
        "Prices": partial(_prices, page, answer),
    }
    if spec.working and result.status in ("optimal", "local"):
        sections["The working"] = lambda: [Working(answer)]
    if answer.has_information_value:
        sections["Which doubt matters"] = partial(_information, page, answer)
    return sections


def _arrange_plots(page: Page) -> None:
    if page.is_large:
        page.beneath[1].extend(page.main[:-1])
        page.main = page.main[-1:]
    if page.is_large and page.featured:
        plans, plan, title = page.featured
        page.main.append(Chart(plan_figure(page.problem, plans), "plan"))
        page.main.append(Chart(rows_figure(plan, title), "rows"))
        page.main_widths, page.is_editor_last = LARGE_WIDTHS[-len(page.main) :], True
    if page.answer and (page.result.conflict or page.result.repair):
        drawn = [chart for chart in page.main if chart.figure["data"]]
        page.main = [*drawn, tables.conflict_table(page.problem, page.result)][:2]
        page.main_widths = page.main_widths if drawn else [1]


def _repair_buttons(answer: Answer, spec: Spec) -> Iterator[Button]:
    relaxation, changes = answer.result.relaxation, answer.result.repair
    if relaxation:

        def relax(settings: Settings) -> None:
            Settings(settings.values, spec.key).set(relaxation.option, relaxation.value)

        yield Button(relaxation.words, relax, is_primary=True)
    if changes:
        help = "Changes those limits in your problem. Undo takes it back"
        edit = Rewrite(partial(repaired, changes=changes))
        yield Button("Apply the repair", lambda _: edit, help, is_primary=not relaxation)


def _slice(page: Page) -> Iterator[Part]:
    assert page.slice
    draw, on_click = page.slice
    controls: list[Part] = [page.axis_controls()]
    if on_click:
        controls.append(page.points.controls("Click the slice, or type a point"))
    controls.append(
        note("Every other variable stays at its value in the plan, so a slice is often thin.")
    )
    yield Columns([controls, [Chart(draw(), "region", 30, on_click)]], [1, 2])


def _search(page: Page) -> tuple[list[Part], str]:
    """Return a search box, if the tables are long enough to need one, and the text in it."""
    if max(len(page.problem.variables), len(page.problem.rows)) <= SHORT_LIST:
        return [], ""
    help = "Shows the variables and rows whose names hold these words"
    box = page.settings.text_box("search", "Search the names", help, width=320)
    return [box], box.value or ""


def _holding(table: Table, wanted: str) -> Table:
    if wanted and not (table := table.holding(wanted)).lines:
        return table._replace(note="No name here holds that.")
    return table


def _every_variable(page: Page, plans: Sequence[Plan]) -> list[Part]:
    box, wanted = _search(page)
    return [*box, _holding(tables.plan_table(page.problem, plans, with_zeros=bool(wanted)), wanted)]


def _plan_and_rows(page: Page, answer: Answer) -> Iterator[Part]:
    box, wanted = _search(page)
    yield from box
    if not wanted and (grid := tables.grid_table(answer.problem, answer.plans[0], WIDEST_GRID)):
        yield grid
    amounts = tables.plan_table(answer.problem, answer.plans, with_zeros=bool(wanted))
    rows = tables.rows_table(answer.plan)
    yield Columns([[_holding(amounts, wanted)], [_holding(rows, wanted)]], [2, 3])


def _prices_of(answer: Answer) -> Prices | str:
    return answer.prices


def _information_of(answer: Answer) -> InformationValues:
    return answer.information


def _prices(page: Page, answer: Answer) -> Iterator[Part]:
    problem, prices = answer.problem, page.runner.derived(_prices_of, answer)
    if isinstance(prices, str):
        yield Text(prices)
        return
    box, wanted = _search(page)
    yield from (Text(tables.price_sentence(problem, prices)), *map(note, prices.notes), *box)
    limits = tables.prices_table(problem, prices)
    costs = tables.costs_table(problem, answer.plan.outcome.x, prices)
    yield Columns([[_holding(limits, wanted)], [_holding(costs, wanted)]])


def _information(page: Page, answer: Answer) -> Iterator[Part]:
    plan, values = answer.plan, page.runner.derived(_information_of, answer)
    gains = (
        Chart(tornado_figure(values), "tornado"),
        tables.information_table(answer.problem, values),
    )
    worst = Chart(causes_figure(plan, causes(plan)), "worst-case"), tables.causes_table(plan)
    yield Columns([gains, worst])
