"""The figures of a compromise between fuzzy goals."""

from collections.abc import Mapping, Sequence

import numpy as np

from fuzzycore.engine.polygons import Plane
from fuzzycore.methods.compromise.levels import Goals, Setting
from fuzzycore.methods.compromise.trade_offs import Landscape
from fuzzycore.methods.pareto.plans import ParetoSet
from fuzzycore.model.wording import figure as digits
from fuzzycore.model.wording import shortened
from fuzzycore.numbers.trapezoids import Floats
from fuzzycore.plots import style
from fuzzycore.plots.plans import Plan, other_plan
from fuzzycore.plots.region import Layer, RegionPlot
from fuzzycore.plots.style import ANSWER, INK, MUTED, REGION, Figure, Handle, plain
from fuzzycore.plots.tradeoffs import parallel_figure, plan_clouds, plane_figure, titles_of
from fuzzycore.views.pareto import figures as pareto

MOST_BARS = 8
MARGIN = 0.4
"""Of the usual span, on each side of a bar: the room in which its ends can be dragged."""
MODE_NAMES = {
    "maxmin": "max–min",
    "additive": "weighted sum",
    "blend": "blend",
    "reference": "reference",
    "priority": "priorities",
}


def scales_of(usual: Goals) -> tuple[Floats, Floats]:
    """For each aim, the value at 0 on the axis, and the length of 1. They hold still in a drag."""
    is_usual = np.isfinite(usual.spans) & (usual.spans > 0)
    ends = np.where(np.isfinite(usual.aspirations), usual.aspirations, usual.limits)
    ends = np.where(np.isfinite(ends), ends, 0.0)
    units = np.where(is_usual, usual.spans, [style.nice(abs(end) / 4 or 100) for end in ends])
    return np.where(np.isfinite(usual.aspirations), ends - units, ends), units


def level_at(usual: Goals, k: int, place: float) -> float:
    """The objective's value at a place on the axis, to as many digits as a drag can mean."""
    start, unit = (float(part[k]) for part in scales_of(usual))
    return float(usual.setting.signs[k]) * round(
        start + place * unit, 2 - int(np.floor(np.log10(unit)))
    )


def goals_figure(
    usual: Goals, goals: Goals, x: Floats | None, first_phase: Floats | None = None
) -> Figure:
    """Each bar runs from its limit to its aspiration. Without a plan, only the bars."""
    setting, count = goals.setting, len(goals.spans)
    rows, (starts, units) = setting.crisp.rows, scales_of(usual)
    met = np.ones(len(setting.names)) if x is None else goals.memberships(x)
    tight = count + np.argsort(met[count:], kind="stable")[: max(0, MOST_BARS - count)]
    shown = [*range(count), *np.sort(tight).tolist()]
    notes, handles, ends = [], list[Handle](), []
    for line, k in enumerate(shown):
        if k < count:
            levels = np.array([goals.limits[k], goals.aspirations[k]])
            places, values = (levels - starts[k]) / units[k], setting.signs[k] * levels
            words = zip(("limit", "aspiration"), places.tolist(), values.tolist(), strict=True)
            handles += [
                Handle(
                    f"{end}s {k}",
                    f"The {end} of {setting.names[k]}: {digits(value)}",
                    at,
                    line,
                    (0.01, 0),
                )
                for end, at, value in words
            ]
            texts = [digits(value, 4) for value in values]
        else:
            i = setting.soft_rows[k - count]
            side, give = rows.rhs[i, 0], setting.soft.tolerances[i]
            far = digits(side + give * (1 if rows.caps[i] else -1), 4)
            places, texts = (
                np.array([0.0, 1.0]),
                [f"± {digits(give, 4)}" if rows.senses[i] == "=" else far, digits(side, 4)],
            )
        ends.append(places)
        sides = zip(places, texts, ("right", "left"), (-10, 10), strict=True)
        notes += [
            style.label(at, line, text, MUTED, xanchor=side, xshift=shift)
            for at, text, side, shift in sides
        ]
    lines, bars = np.arange(len(shown)), np.array(ends)
    look = {"orientation": "h", "width": 0.16, "hoverinfo": "skip", "base": bars[:, 0]}
    traces = [
        style.bars(
            [],
            lines,
            "limit to aspiration",
            style.faded(REGION, 0.3),
            x=np.ptp(bars, axis=1),
            **look,
        )
    ]

    def places_of(plan: Floats) -> Floats:
        return np.append((setting.gains(plan) - starts) / units, goals.memberships(plan)[count:])[
            shown
        ]

    if first_phase is not None:
        traces.append(
            style.dots(
                places_of(first_phase), lines, "after the first phase", INK, 12, "circle-open"
            )
        )
    if x is not None:
        values = np.append(
            setting.signs * setting.gains(x), rows.matrix.times(x)[setting.soft_rows, 0]
        )
        traces.append(style.dots(places_of(x), lines, "achieved", ANSWER, 14))
        notes += [
            style.label(
                at,
                line - 0.08,
                f"<b>{digits(values[k], 4)}</b>, {met[k]:.0%} met",
                ANSWER,
                yanchor="bottom",
                yshift=4,
            )
            for line, (k, at) in enumerate(zip(shown, places_of(x), strict=True))
        ]
    for trace in traces[1:]:
        trace |= {"hovertemplate": None, "hoverinfo": "name"}
    every = np.concatenate([bars.ravel(), *(trace["x"] for trace in traces[1:])])
    span = [
        min(-MARGIN, np.floor(2 * every.min() + 0.6) / 2 - MARGIN),
        max(1 + MARGIN, np.ceil(2 * every.max() - 0.6) / 2 + MARGIN),
    ]
    names = [plain(shortened(setting.names[k], 16)) for k in shown]
    still = {"showgrid": False, "zeroline": False, "showline": False, "fixedrange": True}
    return style.figure(
        "How well each goal is met" + f": {len(shown)} of {len(met):,}" * (len(shown) < len(met)),
        traces,
        xaxis=style.axis("worse ← → better", span, showticklabels=False, **still),
        yaxis=style.axis(
            "", [max(len(shown), 3) - 0.5, -0.7], tickvals=lines.tolist(), ticktext=names, **still
        ),
        annotations=notes,
        meta=style.draggable(handles),
    )


def mode_plans(modes: Mapping[str, Floats], own: str) -> list[Plan]:
    """Each keeps its colour, whichever is the answer."""
    numbered = enumerate(MODE_NAMES.items())
    return [
        other_plan(name, modes[mode], k)
        for k, (mode, name) in numbered
        if mode in modes and mode != own
    ]


def objectives_figure(
    setting: Setting, found: ParetoSet | None, plans: Sequence[Plan], around: Landscape
) -> Figure:
    """The answer comes first among the plans. Without the exact set, only the plans are drawn."""

    def values(x: Floats) -> Floats:
        return setting.signs * setting.gains(x)

    names, clouds = (
        titles_of(setting.crisp.objectives),
        plan_clouds(plans, [values(p.x) for p in plans]),
    )
    if found is not None:
        figure = pareto.objectives_figure(found, plans)
        figure["layout"]["title"]["text"] += ", with the rows as stretched" * bool(
            len(setting.soft_rows)
        )
    elif len(names) == 2:
        figure = plane_figure("Where each mode lands", names, clouds)
    else:
        figure = parallel_figure("Where each mode lands", names, setting.signs.tolist(), clouds)
    if len(names) == 2 and len(around.path) > 1:
        path = np.array([values(x) for x in around.path.values()])
        figure["data"].insert(
            -len(plans), style.line(*style.xy(path), "γ from 0 to 1", INK, 1.5, "dot")
        )
    if len(names) == 2:  # a ring, so that the modes which land on it stay visible
        figure["data"][-1]["marker"] |= {"symbol": "circle-open", "size": 24, "line": {"width": 3}}
    return figure


def region_figure(
    setting: Setting, plane: Plane, plans: Sequence[Plan], around: Landscape
) -> Figure:
    soft = setting.soft
    layers = [Layer("strict", soft.region(1.0)), Layer("stretched", soft.region(0.0), 0.05, "dot")]
    layers = layers if len(setting.soft_rows) else [Layer("feasible", soft.region(1.0))]
    plot = RegionPlot(soft.crisp, plane, layers, plans, reach=1.1, framing_layer=len(layers) - 1)
    if len(around.path) > 1:
        plot.path(np.array(list(around.path.values())), "γ from 0 to 1", INK, width=1.5, dash="dot")
    return plot.figure("The region")


def path_figure(goals: Goals, path: Mapping[float, Floats], gamma: float) -> Figure:
    title = "The blend, from the weighted sum to max–min"
    if not path:
        return style.message_figure(title, "The blend has no plan here.")
    met = np.array([goals.memberships(x) for x in path.values()])
    look = {"mode": "lines+markers", "marker": {"size": 4}}
    traces = [
        style.line(
            list(path),
            met[:, k],
            plain(goals.setting.names[k]),
            style.nth(style.SERIES, n),
            2,
            style.nth(style.DASHES, n),
            **look,
        )
        for n, k in enumerate(np.sort(np.argsort(met.min(axis=0), kind="stable")[:MOST_BARS]))
    ]
    xaxis, yaxis = style.axis("γ, in steps of 0.05", [0, 1]), style.possibility_axis("membership")
    return style.figure(title, traces, xaxis=xaxis, yaxis=yaxis, shapes=[style.rule(gamma, INK)])
