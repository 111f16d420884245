"""Fuzzy numbers and signs as papers print them, in every place that takes a number."""

import pytest
from workbooks import model, workbook

from fuzzycore import InputError
from fuzzycore.formats.document import Document
from fuzzycore.formats.files import open_bytes
from fuzzycore.formats.text.writing import write_text

CELLS = {"A1": 0, "B1": 0, "B2": 1, "C2": "=SUMPRODUCT(A1:B1,A2:B2)", "C3": "=A1+B1"}
SOLVER = {"Plan": model("A1:B1", "C2", ("C3", "<=", 4))}
FILES = {
    "a.flp": lambda n: f"max {n} x + y\nx + y <= 4".encode(),
    "a.tex": lambda n: rf"\max {n} x + y \\ x + y \le 4".encode(),
    "quoted.csv": lambda n: f'name,x,y,sense,rhs\nz,"{n}",1,max,\nr,1,1,<=,4'.encode(),
    "unquoted.csv": lambda n: f"name,x,y,sense,rhs\nz,{n},1,max,\nr,1,1,<=,4".encode(),
    "": lambda n: f"\tx\ty\nprofit\t{n}\t1\nr\t1\t1\t<=\t4".encode(),
    "solver.xlsx": lambda n: workbook({"Plan": CELLS | {"A2": n}}, SOLVER),
}


def opened(number, name):
    return open_bytes(FILES[name](number), name)


def corners(found):
    return tuple(found.problem.objective.forms[0][0])


def problem(text):
    return Document.from_text(text).problem


@pytest.mark.parametrize("name", FILES)
def test_square_brackets_and_the_lr_form_are_read(name):
    for number, expected in {
        "[1, 2, 3, 5]": (1, 2, 3, 5),
        "[1,2,4]": (1, 2, 2, 4),
        "(9, 2, 1)LR": (7, 9, 9, 10),
        "(1,2,3)_LR": (-1, 1, 1, 4),
        "(0.3,0.1,0.1)_{LR}": (0.2, 0.3, 0.3, 0.4),
        "(4, 6; 1, 2) LR": (3, 4, 6, 8),
        "(1/4,1/2,1)": (0.25, 0.5, 0.5, 1),
    }.items():
        assert corners(opened(number, name)) == expected, number


@pytest.mark.parametrize("name", FILES)
def test_what_cannot_be_read_is_refused_by_name(name):
    for number, cause in {
        "(0.04,0.05,0.06;0.9)": "has a height",
        "(100,200,300;0.9)": "has a height",
        "((1,2,3);0.9)": "has a height",
        "(1,2,3,4;0.8)LR": "has a height",
        "(1,2,3,4,5,6)": "more than four points",
        "(9, 2, 1)": r"rising order.*\(m, left, right\)LR",
        "(9, -2, 1)LR": "no negative spread",
    }.items():
        with pytest.raises(InputError, match=cause):
            opened(number, name)


@pytest.mark.parametrize("name", FILES)
def test_slashes_are_never_divided_silently(name):
    for number, expected in {"( 6 / 7 / 8 )": (6, 7, 7, 8), "(1.5/2/3/4)": (1.5, 2, 3, 4)}.items():
        if name == "solver.xlsx":
            with pytest.raises(InputError, match=r"A2.*triangle or a division"):
                opened(number, name)
        else:
            found = opened(number, name)
            assert corners(found) == expected and "triangle" in " ".join(found.all_notes)


def test_divisions_stay_divisions():
    document = Document.from_text("max (8/3) x + (100/4)/5 y + w/2/4/5\nweek 1/2/3: x <= 1")
    assert document.problem == problem('max 8/3 x + 5 y + 0.025 w\n"week 1/2/3": x <= 1')
    assert not document.notation.notes
    for text in ("max 100/4/5 y", "max (100/4/5) y", "max 1/2/4 y + 4.875 y"):
        read = Document.from_text(text)
        assert "division" in read.notes[0] and read.problem == Document.from_text("max 5 y").problem


@pytest.mark.parametrize(
    "number", ["(1,5; 2; 2,5)", "[1,5; 2; 2,5]", "(2; 0,5; 0,5)LR", "(1,5/2/2,5)"]
)
def test_decimal_commas_are_no_height(number):
    assert corners(opened(number, "quoted.csv")) == (1.5, 2, 2, 2.5)


@pytest.mark.parametrize("name", ["LR", "lrg", "LR2", "LR_a"])
def test_a_variable_is_not_taken_for_the_lr_mark(name):
    read = problem(f"max (1, 2, 3) {name} + y\n(1, 2, 3) {name} + y <= 4")
    assert read.variables == (name, "y") and problem(write_text(read)) == read


@pytest.mark.parametrize(
    "text",
    [
        "Max z ≈ (2,4,5)⊗x̃₁ ⊕ ỹ\nx̃1 ⊕\n y ≲ 4\nx1 ⊖ ỹ ≳ 1\nỹ ≈ 2",
        "m̃ax z = (2,4,5) x˜1 + ~y\nx1 + y ≤̃ 4\nx1 - y ⪰ 1\ny ≅ 2",
        r"\widetilde{\max} z \approx (2,4,5) \otimes \tilde{x}_1 \oplus \widetilde y \\"
        r"x_1 + y \mathrel{\tilde{\le}} 4 \\ \tilde{x_1} \ominus y \gtrsim 1 \\ y \simeq 2",
    ],
)
def test_the_signs_of_fuzzy_arithmetic_are_read_with_notes(text):
    document = Document.from_text(text)
    assert document.problem == problem("max (2,4,5) x1 + y\nx1 + y <= 4\nx1 - y >= 1\ny = 2")
    assert sum("read as an ordinary" in note for note in document.notes) == 3
    assert sum("tilde" in note for note in document.notes) == 1


@pytest.mark.parametrize(
    "table",
    [
        "name,x,sense,rhs,formula\nprofit,1,max,,\nr,,≲,4,2⊗x",
        ",x\nprofit,1\nr,2,≲,4",
        ",x\nprofit,1\nr,2,≲ 4",
    ],
)
def test_a_table_takes_those_signs_too(table):
    found = open_bytes(table.encode(), "a.csv")
    assert found.problem == problem("max profit: x\nr: 2 x <= 4")
    assert "≲ was read as an ordinary <=" in " ".join(found.all_notes)


def test_names_keep_their_tildes_unless_they_are_spelled_both_ways():
    read = problem("max x̃1 + x̃2 + São + Sao + Año + y + ỹ\nx̃j ≥ 0\na ≈ b: ỹ <= 1 (≈ 2 hours)")
    assert read.variables == ("x̃1", "x̃2", "São", "Sao", "Año", "y", "ỹ")
    assert read.rows.names == ("a ≈ b",)
    apart = problem('max "x̃"\nx <= 1')
    assert problem(write_text(apart)) == apart and len(apart.variables) == 2
    assert problem("max ñ\nñ <= 4\nn <= 3").variables == ("ñ", "n")


def test_semicolons_may_part_a_centre_and_its_spreads():
    for number in ("(9; 2, 1)LR", "(9;2;1)LR"):
        assert corners(opened(number, "a.flp")) == (7, 9, 9, 10)
