"""What Undo, Reset, pins and lessons do to a visitor's work."""

import fuzzycore as fc
from fuzzycore.catalogue.site import PAGES
from fuzzycore.formats.document import Document
from fuzzycore.model.spreads import Spread, with_allowance, with_spread
from fuzzycore.ui.state import Visit, Work

SHOP = "max (30, 45, 50) chairs + (60, 80, 120) tables\nwood: chairs + tables <= 9 penalty 6"


def shop_visit():
    visit = Visit()
    visit.open(Document.from_text(SHOP))
    visit.record_settings()
    return visit


def adjust(visit, key, value):
    visit.settings[key] = value
    visit.record_settings()


def set_penalty(visit, value):
    visit.tune("penalty", "penalty0", lambda p: with_allowance(p, "penalty", 0, value))
    visit.record_settings()


def test_undo_goes_back_one_control_at_a_time_and_keeps_the_view():
    visit = shop_visit()
    set_penalty(visit, 1)
    adjust(visit, "penalty.alpha", 0.8)
    adjust(visit, "penalty.alpha", 0.9)
    set_penalty(visit, 5)
    adjust(visit, "penalty.alpha", 0.2)
    adjust(visit, "projector", True)
    steps = []
    for _ in range(4):
        visit.undo()
        penalty = visit.document("penalty").problem.rows.penalty[0, 1]
        steps.append((penalty, visit.settings.get("penalty.alpha")))
    assert steps == [(5, 0.9), (1, 0.9), (1, None), (6, None)]
    assert visit.is_projected


def test_a_lesson_on_numbers_leaves_the_problem_and_another_says_that_it_does_not():
    visit = shop_visit()
    visit.pin("penalty", {"chairs": 1, "tables": 2})
    visit.follow("fuzzy_numbers", PAGES["fuzzy_numbers"].prompts[0])
    assert visit.document("penalty").text == SHOP and visit.settings["compare.pins"]
    visit.follow("penalty", PAGES["penalty"].prompts[0])
    assert "set aside" in visit.remark
    visit.undo()
    assert visit.document("penalty").text == SHOP


def test_a_pin_is_kept_once_and_follows_a_renamed_variable():
    visit = shop_visit()
    for _ in range(2):
        visit.pin("penalty", {"chairs": 1, "tables": 2})
    visit.edit(Document.from_text(SHOP.replace("chairs", "seats")), "penalty")
    assert list(visit.settings["compare.pins"].values()) == [{"seats": 1, "tables": 2}]


def test_reset_after_a_reload_does_not_bring_a_fault_back():
    faulty = Work(Document.from_text(SHOP).with_typed("max (3, 2, 1) x")).workspace("penalty")
    visit = Visit(Work.saved_as(faulty, faulty.document()))
    assert visit.document("penalty").error
    visit.reset()
    assert fc.parse(visit.document("penalty").text) == fc.parse(SHOP)


def test_a_lopsided_spread_has_no_stray_digits():
    problem = with_spread(fc.parse(SHOP), "objective", Spread(30, relative=True))
    assert problem.objective.numerator[1].tolist() == [64, 80, 80, 112]
