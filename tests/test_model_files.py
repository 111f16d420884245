"""MPS and LP files, read and written. HiGHS reads what we write, and writes what we read."""

import gzip
import random
from dataclasses import replace

import highspy
import pytest
from notations import lp_file, random_model
from pytest import approx

import fuzzycore as fc
from fuzzycore.formats.files import open_bytes
from fuzzycore.formats.model_files.writing import write_lp, write_mps
from fuzzycore.formats.text.writing import write_text

MPS = """NAME          MIX
OBJSENSE
    MAX
ROWS
 N  gain
 L  cap
 E  link
COLUMNS
    M1  'MARKER'  'INTORG'
    n   gain  3   cap  2
    M2  'MARKER'  'INTEND'
    y   gain  -1  cap  1
    y   link  1
    w   link  -1
RHS
    r   cap  9   gain  -7
RANGES
    r   cap  4
BOUNDS
 UP b   n  10
 MI b   w
 LO b   y  -2
ENDATA
"""
LP = """Maximize
 gain: 3 n - y + 7
Subject To
 cap_low: 2 n + y >= 5
 cap_high: 2 n + y <= 9
 link: y - w = 0
Bounds
 n <= 10
 y >= -2
 w free
General
 n
End
"""


@pytest.mark.parametrize(
    ("name", "data"),
    [("a.mps", MPS.encode()), ("a.MPS.gz", gzip.compress(MPS.encode())), ("a.lp", LP.encode())],
)
def test_model_files_with_ranges_bounds_and_integers(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    problem = fc.load(tmp_path / name)
    assert problem.rows.names == ("cap_low", "cap_high", "link")
    result = fc.solve(problem, "crisp")
    assert (result.objective, result.x) == (24, {"n": 5, "y": -2, "w": -2})
    assert fc.parse(write_text(problem)) == problem


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (("cap  9", "cap  4.S"), "line 16"),
        (("y   link", "y   lnk"), "lnk"),
        (("ENDATA", ""), "ENDATA"),
    ],
)
def test_a_damaged_mps_file_is_refused(tmp_path, damage, cause):
    (tmp_path / "a.mps").write_text(MPS.replace(*damage))
    with pytest.raises(fc.InputError, match=cause):
        fc.load(tmp_path / "a.mps")


def test_the_sense_may_come_before_the_name_as_pulp_writes_it():
    turned = "OBJSENSE\n MAX\n" + MPS.replace("OBJSENSE\n    MAX\n", "")
    assert open_bytes(turned.encode()).problem == open_bytes(MPS.encode()).problem


def by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("ending", "write"), [(".lp", write_lp), (".mps", write_mps)])
def test_a_written_file_survives_highs(tmp_path, ending, write):
    ours, theirs = tmp_path / f"ours{ending}", tmp_path / f"theirs{ending}"
    for seed in range(60):
        rng = random.Random(seed)
        problem = open_bytes(lp_file(random_model(rng), rng).encode(), "a.lp").problem
        ours.write_text(write(problem))
        by_highs(ours).writeModel(str(theirs))
        assert fc.load(ours) == problem
        assert replace(fc.load(theirs), title="") == problem


@pytest.mark.parametrize(("ending", "write"), [(".lp", write_lp), (".mps", write_mps)])
def test_awkward_names_are_made_portable(tmp_path, ending, write):
    text = 'max "net gain": 3 "oak, 2 m" + 2 "oak 2 m" + "end" + "1st" + crème + 5\n'
    text += '"a: b": "oak, 2 m" + "oak 2 m" <= 4\n"oak, 2 m" + "end" + "1st" + crème <= 3'
    (path := tmp_path / f"a{ending}").write_text(write(fc.parse(text)))
    highs = by_highs(path)
    highs.run()
    assert highs.getObjectiveValue() == approx(16)
    assert highs.getLp().col_names_ == ["oak_2_m", "oak_2_m_2", "_end", "_1st", "creme"]


def test_only_a_crisp_linear_problem_is_written():
    with pytest.raises(fc.InputError, match="crisp linear"):
        write_lp(fc.parse("max (1, 2, 3) x\nx <= 4"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.lp", "Minimize\n - 4 x + [ 2 x ^ 2 + 2 x * y + 4 y^2 ] / 2\nst\n x + y >= 1\nEnd"),
        (
            "a.mps",
            "ROWS\n N z\n G c\nCOLUMNS\n x z -4 c 1\n y c 1\nRHS\n r c 1\n"
            "QUADOBJ\n x x 2\n x y 1\n y y 4\nENDATA",
        ),
    ],
)
def test_a_quadratic_objective_is_a_curve(name, text):
    problem = open_bytes(text.encode(), name).problem
    assert fc.evaluate(problem, "frank-wolfe", {"x": 2, "y": 3}).objective == -8 + 4 + 6 + 18
    assert fc.solve(problem, "frank-wolfe").objective == approx(-4)


@pytest.mark.parametrize(
    "row", ["2 (x + y) <= 4", "x / 2 + y <= 4", "x/y <= 4", "x,y <= 4", "x + y <= 4 y"]
)
def test_what_an_lp_file_cannot_say_is_refused_by_line(row):
    with pytest.raises(fc.InputError, match="line 4"):
        open_bytes(f"Maximize\n x + y\nSubject To\n {row}\nEnd".encode(), "a.lp")
