"""The options of the method frank-wolfe."""

from fuzzycore.methods.options import NamedNumbers, Options


class FrankWolfeOptions(Options):
    start: NamedNumbers | None = None
