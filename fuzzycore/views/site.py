"""The app's pages, its menu, its course and its gallery."""

from dataclasses import replace

from fuzzycore.views.compare import about as compare
from fuzzycore.views.fuzzy_numbers import about as fuzzy_numbers
from fuzzycore.views.make_fuzzy import about as make_fuzzy
from fuzzycore.views.registry import SPECS
from fuzzycore.views.spec import QUESTIONS, Spec

_OF_METHODS = [spec for spec in SPECS.values() if spec.example]
_IN_MENU = sorted(_OF_METHODS, key=lambda spec: spec.place.in_menu)
_IN_COURSE = sorted(_OF_METHODS, key=lambda spec: spec.place.in_course)

PAGES: dict[str, Spec] = {
    spec.key: spec
    for spec in (
        Spec("home", "Start", "fuzzycore"),
        Spec("gallery", "Gallery", "Gallery"),
        fuzzy_numbers.SPEC,
        make_fuzzy.SPEC,
        *_OF_METHODS,
        compare.SPEC,
    )
}
MENU = {
    "": ["home"],
    "Learn": ["fuzzy_numbers", "gallery"],
    "Your own problem": ["make_fuzzy", "compare"],
} | {q: [spec.key for spec in _IN_MENU if spec.place.question == q] for q in QUESTIONS}
COURSE = ("fuzzy_numbers", *(spec.key for spec in _IN_COURSE), "compare")
EXHIBITS = {e.name: replace(e, page=key) for key, page in PAGES.items() for e in page.exhibits}
