"""The pages of compromise, chance and fully-fuzzy."""

from playwright.sync_api import expect

import fuzzycore as fc
from fuzzycore.examples.models import example


def test_the_end_of_a_goals_bar_is_dragged_and_moved_by_keys(visit):
    app, problem = visit("compromise"), example("sawmill").problem
    limit = app.page.get_by_role("textbox", name="Limits: profit, as a number")
    with app.rerun():
        app.drag("The limit of profit", "goals", 0.5, 0)
    expect(limit).to_have_value("4150")  # half of the way from 2,700 to 5,600
    expect(app.answer).to_contain_text(
        fc.solve(problem, "compromise", limits={"profit": 4150}).message
    )
    app.page.get_by_role("button", name="The limit of profit: 4,150").press("Shift+ArrowLeft")
    expect(limit).to_have_value("3860")
    expect(app.page.locator(".fc-hint")).to_contain_text("more of profit would cost")


def test_being_surer_moves_the_plan_along_the_curve(visit):
    app = visit("chance")
    app.set("How sure: level", 0.5)
    best = fc.solve(example("brewery").problem, "chance", level=0.5)
    expect(app.answer).to_contain_text(best.message)
    expect(app.page.get_by_text("It holds with")).to_contain_text("necessity 0.50")
    app.press("each")
    app.set("How sure: malt", 0.9)
    best = fc.solve(example("brewery").problem, "chance", level=0.5, levels={"malt": 0.9})
    expect(app.answer).to_contain_text(best.message)
    expect(app.chart("safety")).to_be_in_viewport(ratio=1)


def test_the_criteria_of_a_fuzzy_plan_change_places(visit):
    app = visit("fully_fuzzy")
    app.select("First (1)", "the least width")
    best = fc.solve(example("cannery").problem, "fully-fuzzy", criteria="-width,core,roubens")
    expect(app.answer).to_contain_text(best.message)
    expect(app.line("roubens")).to_contain_text("3")
    app.tab("The three rules")
    expect(app.line("By rank")).to_contain_text("The best plan")
