"""Draw the figures of the Pareto method."""

from collections.abc import Sequence

import numpy as np

from fuzzycore.engine.polygons import Plane
from fuzzycore.methods.common.criteria import signs_of, values_at
from fuzzycore.methods.pareto.plans import ParetoSet
from fuzzycore.numbers.trapezoids import Floats, Indices
from fuzzycore.plots import style
from fuzzycore.plots.plans import Plan
from fuzzycore.plots.region import RegionPlot, fuzzy_layers
from fuzzycore.plots.style import ANSWER, INK, MUTED, OTHERS, REGION, Figure, Trace, plain, xy
from fuzzycore.plots.tradeoffs import (
    Cloud,
    parallel_figure,
    plan_clouds,
    plane_figure,
    space_figure,
    titles_of,
)

TRIANGLE = np.array([[0.0, 0.0], [1.0, 0.0], [0.5, np.sqrt(0.75)]])
NUMBERED_PLANS = 30
SWEEP = OTHERS[1]
Sweep = tuple[Floats, Indices] | None


def weights_at(weights: Floats, across: float, up: float) -> list[float]:
    """Return the weights that a click on the map stands for."""
    if len(weights) > 3:
        moved = weights.copy()
        moved[int(np.clip(round(up), 0, len(weights) - 1))] = max(0.0, across)
    elif len(weights) == 3:
        moved = np.linalg.solve(np.vstack([TRIANGLE.T, np.ones(3)]), [across, up, 1.0]).clip(0.0)
        moved /= moved.sum()
    else:
        moved = np.clip([1 - across, across], 0.0, 1.0)
    return [round(float(weight), 3) for weight in moved]


def weight_map(
    found: ParetoSet, weights: Floats, chosen: int | None, sweep: Sweep = None
) -> Figure:
    title, names = "Which plan wins for which weights", [plain(c.name, 22) for c in found.criteria]
    if len(names) == 1:
        return style.message_figure(title, "One objective needs no weights.")
    if len(names) > 3:
        return _ranges_figure(found, weights, chosen, names)
    is_strip = len(names) == 2

    def places(rows: Floats) -> Floats:
        if is_strip:
            return np.column_stack([rows[:, 1], np.full(len(rows), 0.5)])
        return np.asarray(rows @ TRIANGLE)

    def shape(region: Floats) -> Floats:
        if is_strip:
            low, high = region[:, 1].min(), region[:, 1].max()
            return np.array([[low, 0], [high, 0], [high, 1], [low, 1], [low, 0]])
        return places(np.vstack([region, region[:1]]))

    shapes = [shape(region) for region in found.regions]
    traces = [style.line(*xy(shape(np.eye(len(names)))), "", MUTED, 1, "dot")]
    traces.append(style.area(*xy(style.joined(shapes).round(4)), "", MUTED, 0.1, width=1.2))
    if sweep is not None:
        reached = set(sweep[1].tolist())
        missed = style.joined([outline for k, outline in enumerate(shapes) if k not in reached])
        traces.append(style.area(*xy(missed), "missed by the grid", SWEEP, 0.45, width=1))
        traces.append(style.dots(*xy(places(sweep[0])), "grid", INK, 6, hoverinfo="skip"))
    if chosen is not None:
        traces.append(style.area(*xy(shapes[chosen]), "chosen plan", ANSWER, 0.3, hoveron="points"))
    own = places(weights[None, :] / weights.sum())
    traces.append(style.dots(*xy(own), "your weights", ANSWER, 15))
    notes = []
    for k, outline in enumerate(shapes if len(shapes) <= NUMBERED_PLANS else ()):
        across, up = outline[:-1].mean(axis=0)
        notes.append(style.label(across, 0.85 - 0.12 * (k % 2) if is_strip else up, str(k + 1)))
    if is_strip:
        words = f"← {names[0]} · share of the weight · {names[1]} →"
        xaxis = style.axis(words, [-0.03, 1.03], showgrid=False)
        yaxis = style.axis("", [-0.1, 1.4], visible=False)
        return style.figure(title, traces, xaxis=xaxis, yaxis=yaxis, annotations=notes)
    for name, (across, up), side in zip(names, TRIANGLE, ("left", "right", "center"), strict=True):
        shift = 13 if up else -13
        notes.append(style.label(across, up, f"all on {name}", xanchor=side, yshift=shift))
    xaxis, yaxis = (style.axis("", span, visible=False) for span in ([-0.03, 1.03], [-0.09, 0.95]))
    margin = {"l": 14, "r": 14, "t": 34, "b": 8}
    return style.figure(title, traces, xaxis=xaxis, yaxis=yaxis, annotations=notes, margin=margin)


def objectives_figure(found: ParetoSet, plans: Sequence[Plan], sweep: Sweep = None) -> Figure:
    program, values = found.program, found.values
    title, names = "The Pareto set", titles_of(program.objectives)
    clouds = [Cloud("vertices", values, REGION, size=9 if len(values) < 60 else 5)]
    if sweep is not None:
        missed = np.delete(values, sweep[1], axis=0)
        clouds.append(Cloud("missed by the grid", missed, SWEEP, "diamond", 10))
    clouds += plan_clouds(plans, [values_at(program, plan.x) for plan in plans])
    if len(names) not in (2, 3):
        return parallel_figure(title, names, signs_of(program).tolist(), clouds)
    edges = style.joined([values[list(edge)] for edge in found.edges], len(names))
    is_integer = program.integer.any()
    lines = style.line(*xy(edges[:, :2]), "", REGION, 3, "dot" if is_integer else "solid")
    if len(names) == 2:
        return plane_figure(title, names, clouds, [lines])
    has_faces = found.faces and not is_integer
    faces = [style.mesh(values, found.faces, "efficient faces", REGION, 0.25)] if has_faces else []
    return space_figure(title, names, clouds, [*faces, style.in_space(lines, edges[:, 2])], values)


def region_figure(found: ParetoSet, plane: Plane, plans: Sequence[Plan]) -> Figure:
    program, vertices = found.program, found.front.plans
    plot = RegionPlot(program, plane, fuzzy_layers(program, 1.0), plans, list(vertices[:500]), 1.1)
    shadow = ", projected" if len(program.variables) > 2 else ""
    if found.edges and not program.integer.any():
        flat = plane.project(vertices)
        edges = style.joined([flat[list(edge)] for edge in found.edges])
        width = 1.2 if shadow else 4
        plot.traces.append(style.line(*xy(edges), "efficient edges" + shadow, INK, width))
    return plot.dots(vertices, "vertices" + shadow, REGION, 9).figure("The region")


def _ranges_figure(
    found: ParetoSet, weights: Floats, chosen: int | None, names: list[str]
) -> Figure:
    most, rows = style.nice(max(1.0, weights.max())), np.arange(len(names))
    traces: list[Trace] = []
    if chosen is not None:
        ranges = np.minimum(found.weight_ranges(chosen, weights), most)
        spans = style.joined([np.column_stack([ends, [k, k]]) for k, ends in enumerate(ranges)])
        traces.append(style.line(*xy(spans), "same plan", style.faded(ANSWER, 0.35), 22))
    traces.append(style.dots(weights, rows, "your weights", ANSWER, 13))
    title, xaxis = "How far each weight can move alone", style.axis("weight", [-0.03 * most, most])
    return style.figure(title, traces, xaxis=xaxis, yaxis=style.names_axis(names))
