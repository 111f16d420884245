"""Write results as CSV, and make the table of a Pareto set."""

from collections.abc import Iterator, Sequence

from fuzzycore.formats.tables.delimited import csv_bytes
from fuzzycore.model.result import ParetoPoint, Result

Fact = tuple[str, str, float | str]
"""A fact is a field of the answer, a name within that field, and its value."""


def facts(result: Result) -> list[Fact]:
    found: list[Fact] = [("status", "", result.status)]
    for field in ("objective", "bound", "level", "verdict", "caveat"):
        if (value := getattr(result, field)) is not None:
            found.append((field, "", value))
    if result.image:
        for part in ("support", "core"):
            low, high = getattr(result.image, part)
            found += [(part, "low", low), (part, "high", high)]
    found += [("triangle", f"z{k}", value) for k, value in enumerate(result.triangle or (), 1)]
    for field in ("x", "values", "memberships", "gradient", "better", "direction", "repair"):
        found += [(field, name, value) for name, value in (getattr(result, field) or {}).items()]
    for name, corners in (result.fuzzy_x or {}).items():
        found += [(f"fuzzy_x {k}", name, corner) for k, corner in enumerate(corners, 1)]
    return found


def result_csv(result: Result) -> bytes:
    lines = [("field", "name", "value"), *facts(result)]
    for k, point in enumerate(result.points or (), 1):
        named = zip(result.values or [""] * len(point.values), point.values, strict=True)
        lines += [(f"point {k} x", *pair) for pair in point.x.items()]
        lines += [(f"point {k} values", *pair) for pair in named]
    return csv_bytes([*lines, *(("note", "", text) for text in (result.message, *result.notes))])


def points_table(
    points: Sequence[ParetoPoint], objectives: Sequence[str], with_plans: bool = True
) -> tuple[list[str], Iterator[list[str | float]]]:
    variables = list(points[0].x) if points and with_plans else []
    header = ["plan", *variables, *objectives, *(f"weight of {name}" for name in objectives)]
    return header, (
        [k, *(p.x[name] for name in variables), *p.values, *p.weights]
        for k, p in enumerate(points, 1)
    )


def points_csv(points: Sequence[ParetoPoint], objectives: Sequence[str]) -> bytes:
    header, lines = points_table(points, objectives)
    return csv_bytes([header, *lines])
