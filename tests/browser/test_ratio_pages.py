from playwright.sync_api import expect


def test_fractional_weights_pick_each_corners_optimum(visit):
    app = visit("fractional")
    expect(app.fact("Weighted mean")).to_have_text("0.52143")
    app.set("Weights: lowest z¹", 0)
    app.set("Weights: middle z²", 0)
    expect(app.fact("Highest, z³")).to_have_text("1.612")
    expect(app.answer).to_contain_text("x1 = 2.81 and x2 = 1.429")
    app.type("type a point", "1, 0")
    expect(app.line("point 1")).to_contain_text("0.2857")
    app.edit_cell(1, 1, "-1")
    expect(app.fault).to_contain_text("denominator of ratio must stay positive")
    expect(app.answer).to_contain_text("stale")
    expect(app.page.get_by_test_id("glide-cell-1-1")).to_have_text("-1")


def test_goal_models_and_weights(visit):
    app = visit("goal")
    app.choose("Examples", "Lachhwani")
    expect(app.fact("Weighted shortfall")).to_have_text("0.08681")
    with app.rerun():
        app.page.get_by_role("button", name="II", exact=True).click()
    expect(app.fact("Weighted shortfall")).to_have_text("0.3333")
    app.set("Weights: N: Z1", 9)
    expect(app.fact("Z1")).to_have_text("1.169")
    expect(app.page.locator(".fc-answer")).to_contain_text("not efficient: x1 = 1.333 and x2 = 0")
    app.go_to("Penalties")
    expect(app.fault).to_contain_text("takes one objective")
    app.press("Keep only the first objective")
    app.press("Keep only the numerator")
    expect(app.fact("Expected midpoint")).to_have_text("15.2")
