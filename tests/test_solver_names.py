"""The names that scripts know, and the better labels that people are shown."""

import json

import pytest
from workbooks import block, model, opened, workbook

import fuzzycore as fc
from fuzzycore.cli import main

PROJECTS = [
    ["Project", "Gain", "Owner", "Cost", "Kind", "Pick"],
    ["Ferry", 9, "Ann", 70, "Sea", 0],
    ["Tram", 7, "Bo", 40, "Land", 0],
    ["Canal", 8, "Cy", 65, "Sea", 0],
]
LANES = [["From", "Cost", "To", "Ship"], ["A", 3, "X", 0], ["A", 4, "Y", 0], ["B", 5, "X", 0]]


@pytest.mark.parametrize(
    ("lines", "variables", "names"),
    [
        (PROJECTS, "F2:F4", ("Ferry", "Tram", "Canal")),
        (PROJECTS, "F2,F3,F4", ("Ferry", "Tram", "Canal")),
        (list(zip(*PROJECTS, strict=True)), "B6:D6", ("Ferry", "Tram", "Canal")),
        (LANES, "D2:D4", ("A, X", "A, Y", "B, X")),
    ],
)
def test_variables_are_named_by_the_column_that_tells_them_apart(lines, variables, names):
    read = opened(block("A1", lines) | {"H9": f"=SUM({variables})"}, model(variables, "H9"))
    assert read.problem.variables == names


def table(title, first="Oak"):
    return [[title], [None, "Jan", "Feb"], [first, 0, 0], ["Ash", 0, 0], []]


@pytest.mark.parametrize(
    ("lines", "variables", "objective", "name", "label"),
    [
        ([["Size", "Cost", "Cut"], [20, 3, 0], [45, 4, 0]], "C2:C3", "B2", "Cut (C2)", "Size 20"),
        ([[None, 2024, 2030], ["Build", 0, 0]], "B2:C2", "1", "Build (B2)", "2024, Build"),
        (
            [["From", "To", "Flow"], [1, 2, 0], [1, 3, 0], [2, 3, 0]],
            "C2:C4",
            "SUM(A2:B4)",
            "Flow (C2)",
            "From 1, To 2",
        ),
        (table("Make") + table("Store"), "B3:C4,B8:C9", "1", "Oak, Jan (B3)", "Make, Oak, Jan"),
        (table("Make") + table("Buy", "Elm"), "B3:C4,B8:C9", "1", None, "Make, Oak, Jan"),
        (
            [[None, "Job"], ["Worker", 1, 2], [1, 0, 0], [2, 0, 0]],
            "B3:C4",
            "1",
            None,
            "Worker 1, Job 1",
        ),
        ([["SKU", "Unit", "Make"], [17, "kg", 0], [52, "kg", 0]], "C2:C3", "1", None, "SKU 17"),
        ([[0, 0], ["Oak", "Ash"]], "A1:B1", "1", "A1", "Oak"),
    ],
)
def test_a_poor_name_is_kept_and_gets_a_label(lines, variables, objective, name, label):
    cells = block("A1", lines) | {"H19": f"=SUM({variables})*{objective}"}
    read = opened(cells, model(variables, "H19"))
    assert name in (None, read.problem.variables[0])
    shown = read.labelled().problem
    assert shown.variables[0].startswith(label) and fc.parse(read.labelled().document.text) == shown


SHOP = block("A1", [[2024, 2025], [1, 1], [3, 2]]) | {"A4": "=SUMPRODUCT(A2:B2,A3:B3)"}
SHOP |= block("E6", [["LHS", None, "RHS"], ["=A2+B2", "<=", 4, "Wood"], ["=A2", "<=", 3, "Glue"]])
LIMITS = [("E7", "<=", "G7"), ("E8", "<=", "G8")]


def test_rows_are_labelled_from_behind_or_else_called_constraints():
    read = opened(SHOP, model("A2:B2", "A4", *LIMITS))
    assert all(name.startswith("LHS") for name in read.problem.rows.names)
    assert read.labelled().problem.rows.names == ("Wood", "Glue")
    bare = {at: cell for at, cell in SHOP.items() if at[0] != "H"}
    names = (
        opened(bare, model("A2:B2", "A4", ("E7:E8", "<=", "G7:G8"))).labelled().problem.rows.names
    )
    assert names == ("Constraint (E7)", "Constraint (E8)")


def test_the_command_shows_labels_and_keeps_the_names_in_json(tmp_path, capsys):
    (path := tmp_path / "a.xlsx").write_bytes(
        workbook({"Plan": SHOP}, {"Plan": model("A2:B2", "A4", *LIMITS)})
    )
    problem, report = fc.load(path), tmp_path / "report.html"
    wood = problem.rows.names[0]

    def run(*arguments):
        assert main([arguments[0], str(path), *arguments[1:]]) == 0
        return capsys.readouterr().out

    for row in (wood, "Wood"):
        flags = ["--method", "chance", "--spread", f"{row}.rhs=50%", "--set", f"levels={row}=1"]
        text = run("solve", *flags)
        assert "Wood" in text and "LHS" not in text
        for more in ([], ["--report", str(report)]):
            answer = json.loads(run("solve", *flags, "--json", *more))
            assert answer["x"] == {"A2": 2, "B2": 0}
            assert tuple(answer["rows"]) == problem.rows.names
    assert "Wood" in (page := report.read_text()) and "LHS (" not in page
    for point in ("A2=1,B2=2", "2024 (A2)=1,2025 (B2)=2"):
        assert "Objective 7" in run("evaluate", "--method", "crisp", "--at", point)
    compared = json.loads(run("compare", "--json", "--report", str(report), "--at", "A2=1,B2=2"))
    assert all(set(plan["x"]) == {"A2", "B2"} for plan in compared["plans"])
