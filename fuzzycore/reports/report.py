"""A one-file HTML report that opens offline."""

from collections.abc import Mapping, Sequence
from html import escape

from fuzzycore.methods.base import Options
from fuzzycore.model.result import Result
from fuzzycore.reports.markup import style, table_html
from fuzzycore.reports.results import facts, points_table

_DRAW = """
for (const source of document.querySelectorAll("script[type='application/json']")) {
  const { data, layout } = JSON.parse(source.textContent);
  const saver = (format, icon) => ({
    name: "Save as " + format.toUpperCase(),
    icon,
    click: (div) => Plotly.downloadImage(div, { format }),
  });
  const { camera, disk } = Plotly.Icons;
  const buttons = ["resetViews", saver("png", camera), saver("svg", disk)];
  const config = { displaylogo: false, responsive: true, modeBarButtons: [buttons] };
  Plotly.newPlot(source.previousElementSibling, data, layout, config);
}
"""


def report_html(
    *,
    title: str,
    method: str,
    answer: str,
    figures: Sequence[str],
    plotly_script: str,
    sections: Mapping[str, str],
    model: str,
) -> str:
    """`answer` and `sections` are HTML, `figures` are JSON, and the rest is plain text."""
    safe_figures = (figure.replace("<", "\\u003c") for figure in figures)
    plots = "".join(
        f'<div class="plot"></div><script type="application/json">{f}</script>'
        for f in safe_figures
    )
    parts = "".join(f"<h2>{escape(heading)}</h2>{body}" for heading, body in sections.items())
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{escape(title or method)}</title>
<style>{style()}
body {{ font-family: system-ui, sans-serif; max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }}
.plots {{ display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); }}
.plot {{ height: 30rem; min-width: 0; }}
.fc-scroll {{ max-height: none; }}
pre {{ white-space: pre-wrap; background: #858b951c; padding: 1rem; }}
</style></head><body>
<h1>{escape(title or method)}</h1><p>{escape(method)}, by fuzzycore</p>
{answer}<br><div class="plots">{plots}</div>{parts}
<h2>The model</h2><pre>{escape(model)}</pre>
<script>{plotly_script}</script><script>{_DRAW}</script>
</body></html>
"""


def result_sections(
    result: Result, options: Options, others: Mapping[str, object]
) -> dict[str, str]:
    """The result and the settings as tables. `others` are settings beside the method's options."""
    sections = {"The result": table_html(["Field", "Of", "Value"], facts(result), 8)}
    if result.points and result.values:
        sections["The Pareto set"] = table_html(*points_table(result.points, list(result.values)))
    settings = [(name, _setting(value)) for name, value in (dict(others) | dict(options)).items()]
    return sections | {"The settings": table_html(["Setting", "Value"], settings)}


def _setting(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name} = {_setting(item)}" for name, item in value.items()) or "default"
    if isinstance(value, tuple | list):
        return "; ".join(map(_setting, value)) or "default"
    if isinstance(value, float):
        return f"{value:g}"
    return "default" if value is None else str(getattr(value, "name", value))
