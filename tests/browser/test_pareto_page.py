from playwright.sync_api import expect

from fuzzycore.views.pareto.figures import TRIANGLE


def test_a_click_on_the_weight_map_picks_the_plan(visit):
    app = visit("pareto")
    expect(app.fact("Non-dominated vertices")).to_have_text("5")
    app.click_at("weights", *([0.9, 0.05, 0.05] @ TRIANGLE))
    expect(app.answer).to_contain_text("plan 1 of 5: apples = 7 and cherries = 9")
    expect(app.fact("value (max)")).to_have_text("90")
    app.click_at("weights", *([0.05, 0.8, 0.15] @ TRIANGLE))
    expect(app.answer).to_contain_text("apples = 7.5 and cherries = 0")
    app.click_at("region", 3, 8)
    expect(app.page.locator(".fc-hint")).to_contain_text("is dominated")
    app.click_at("region", 8.55, 7.55)
    expect(app.page.locator(".fc-hint")).to_contain_text("is R-efficient")
    app.select("Rankings", "Mean and variance (E, −Var)")
    expect(app.answer).to_contain_text("local optimum")
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="plans as CSV").click()
    assert "plan,apples,cherries,centroid,variance" in download.value.path().read_text("utf-8")
