"""The way in for a newcomer, and the app on other screens."""

from playwright.sync_api import expect

from fuzzycore.views.site import PAGES


def test_from_the_front_page_through_the_gallery_to_a_lesson(visit):
    app = visit("")
    app.set("water ±", 0)
    expect(app.page.get_by_text("With wheat = 57.83 and maize = 42.17")).to_be_visible()
    app.press("Start from an example")
    with app.rerun():
        app.page.locator(".st-key-open-diet button").click()
    expect(app.answer).to_contain_text("oats")
    expect(app.chart("solid").locator("canvas")).to_be_attached()
    app.choose("Try this", "Take away all doubt")
    expect(app.fact("Expected midpoint")).to_have_text("3.5")
    expect(app.page.locator(".fc-hint")).to_contain_text("the single number 3.5")
    stroke = app.trace("region", "feasible")["line"]["width"]
    with app.rerun():
        app.page.get_by_text("Projector").click()
    app.page.wait_for_function("getComputedStyle(document.documentElement).fontSize === '19px'")
    app.page.wait_for_function("document.querySelector('[data-name=region]').layout.font.size > 15")
    assert app.trace("region", "feasible")["line"]["width"] > stroke
    app.press("Undo")
    expect(app.answer).to_contain_text("oats")


def test_every_page_fits_a_phone(visit):
    app = visit("", width=390, height=800)
    for page in [key for key in PAGES if key != "home"]:
        app.switch_to(page)
        expect(app.page.locator("h1")).to_have_text(PAGES[page].title)
        main = app.page.get_by_test_id("stMain")
        assert main.evaluate("node => node.scrollWidth - node.clientWidth") == 0, page
        expect(app.page.locator("[data-testid=stException], .katex-error")).to_have_count(0)
    app.switch_to("penalty")
    app.chart("image").evaluate("node => node.scrollIntoView({block: 'center'})")
    for part in (app.chart("image"), app.page.get_by_role("slider").first):
        expect(part).to_be_in_viewport(ratio=0.9)
