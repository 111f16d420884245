import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import fuzzycore as fc
from fuzzycore.examples.models import example
from fuzzycore.views.registry import SPECS

NOTEBOOK = Path(__file__).parent.parent / "docs" / "notebook.ipynb"
SMALL = fc.parse(
    'title: <i>T</i>\nmax 3 "<b>x</b>" + 2 y\nr: "<b>x</b>" + y <= 4\ns: "<b>x</b>" <= 3'
)


def test_the_example_notebook_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, shown = {}, []
    for cell in json.loads(NOTEBOOK.read_text("utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"][:-1]), names)
            shown.append(eval(cell["source"][-1], names))
    problem, best, rows, figure, comparison, _ = shown
    assert "<i>chairs</i>" in problem._repr_html_()
    assert "proved optimal" in best._repr_html_()
    assert rows.loc["wood", "limit"] == 240
    assert figure.data
    assert comparison["expected"].idxmax() == "penalty"
    assert comparison.loc["penalty", "expected"] == approx(best.objective)
    assert comparison.attrs["x"]["ours"] == names["ours"]
    assert fc.load("workshop.xlsx") == problem
    assert "worked solution" in Path("working.html").read_text("utf-8")


def test_frames_hold_the_plan_and_the_prices_and_names_stay_text():
    result = fc.solve(SMALL, "crisp")
    assert result.to_frame()["value"].to_dict() == {"<b>x</b>": 3, "y": 1}
    assert result.to_frame("rows")["price"].to_dict() == approx({"r": 2, "s": 1})
    for shown in (SMALL._repr_html_(), result._repr_html_()):
        assert "<b>x" not in shown
        assert "<i>T" not in shown


@pytest.mark.parametrize("name", [name for name, record in SPECS.items() if record.example])
def test_every_method_has_figures_and_a_display(name):
    result = fc.solve(example(SPECS[name].example).problem, name)
    assert all(figure.data for figure in fc.figures(result).values())
    assert list(result.to_frame()["value"]) == list(result.x.values())
    assert "<table" in result._repr_html_()


@pytest.mark.parametrize("ending", ["flp", "csv", "xlsx", "json"])
def test_a_saved_problem_loads_as_it_was(ending, tmp_path):
    fc.save(SMALL, path := tmp_path / f"small.{ending}")
    assert fc.load(path) == SMALL


def test_what_cannot_be_done_says_why(tmp_path):
    result = fc.solve(SMALL, "crisp")
    for call, cause in (
        (lambda: fc.save(SMALL, tmp_path / "a.doc"), "is saved as"),
        (lambda: fc.save(result, tmp_path / "a.lp"), "working=True"),
        (lambda: fc.save(result, tmp_path / "no" / "a.json"), "cannot write"),
        (lambda: fc.figures(pickle.loads(pickle.dumps(result))), "solve it again"),
        (lambda: fc.figures(fc.solve(fc.parse("max x"), "crisp")), "no plan"),
        (lambda: fc.compare(SMALL, objective="cost"), "no objective"),
        (lambda: result.to_frame("columns"), "'plan' or 'rows'"),
    ):
        with pytest.raises(fc.InputError, match=cause):
            call()


@pytest.mark.slow
def test_an_unpickled_result_shows_itself_though_nothing_else_was_imported():
    problem = fc.parse("max profit: 3 x\nstock: x <= 4")
    script = """
import pickle, sys
problem, result = pickle.load(sys.stdin.buffer)
assert "fuzzycore.notebook" not in sys.modules
assert "stock" in problem._repr_html_() and "proved optimal" in result._repr_html_()
assert result.to_frame().loc["x", "value"] == 4
"""
    pickled = pickle.dumps((problem, fc.solve(problem, "crisp")))
    subprocess.run([sys.executable, "-c", script], input=pickled, check=True)
