"""Workbooks that are easy to misread, and the check against their saved values."""

import io
import json
import re
import zipfile
from dataclasses import replace

import pytest
import random_formulas
from pytest import approx
from workbooks import Saved, block, model, opened, workbook

import fuzzycore as fc
from fuzzycore.cli import main
from fuzzycore.formats import exports
from fuzzycore.formats.files import open_bytes
from fuzzycore.formats.tables.addresses import shifted
from fuzzycore.formats.tables.book import Book
from fuzzycore.formats.workspace import Workspace

MIX = block("A1", [["Item", "Make", "Profit"], ["a", 10, 3], ["b", 2, 2], ["c", 10, 1]])
MIX |= {"E5": Saved("=SUMPRODUCT(B2:B4,C2:C4)", 44), "F6": 12}
SOLVER = model("B2:B4", "E5", ("E6", "<=", "F6"), ("B2:B4", "<=", 10))


def with_row(formula, keys=(), more=None, **rest):
    cells = MIX | block("G2", [[key] for key in keys]) | {"E6": formula} | (more or {})
    return opened(cells, SOLVER, **rest)


def coefficients(read):
    matrix = read.problem.rows.matrix
    return matrix.holding(matrix.corners[:, 0]).toarray().tolist()


def test_random_formulas_give_what_libreoffice_calculated():
    sample = json.loads(random_formulas.SAMPLE.read_text())
    readings = zip(sample.items(), random_formulas.as_read(list(sample)), strict=True)
    differing = [
        (text, ours, theirs)
        for (text, theirs), ours in readings
        if isinstance(ours, str) or not all(map(random_formulas.agree, ours, theirs))
    ]
    assert len(sample) > 500 and not differing


DATES = [45306, 45337, 45366]  # the 15th of January, February and March 2024


@pytest.mark.parametrize(
    ("keys", "criterion"),
    [
        (["02134", 2134, "10001"], "02134"),
        (["3-4", "3-4", "4-3"], "3-4"),
        (["1/2/2024", "1/2/2024", "2/1/2024"], "1/2/2024"),
        (DATES, "<1 March 2024"),
        (DATES, "<=15.02.2024"),
        (DATES, "<29/02/2024"),
        (DATES, "<Mar 2024"),
        ([0.25, 0.375, 0.5], "<=9 AM"),
        ([0.25, 0.375, 0.6], "<1PM"),
        (DATES, "<2024-03-01T00:00"),
        (["2-3", "2-3", 7], "2-3"),
        ([1.5, 1.5, 15], "1,5 €"),
        ([-2500.5, -2500.5, 3], "-$2,500.50"),
    ],
)
def test_a_criterion_is_read_as_if_it_were_typed_into_a_cell(keys, criterion):
    assert coefficients(with_row(f'=SUMIF(G2:G4,"{criterion}",B2:B4)', keys)) == [[1, 1, 0]]


def test_dates_count_from_the_workbooks_own_epoch():
    def from_1904(book):
        book.date_1904 = True

    keys = [day - 1462 for day in DATES]
    for criterion in ('"<2024-03-01"', '"<"&DATE(2024,3,1)'):
        read = with_row(f"=SUMIF(G2:G4,{criterion},B2:B4)", keys, finish=from_1904)
        assert coefficients(read) == [[1, 1, 0]]


@pytest.mark.parametrize(
    ("formula", "keys", "cause"),
    [
        ('=SUMIF(G2:G4,"<3/1/2024",B2:B4)', DATES, "from country to country"),
        ('=SUMIF(G2:G4,"<1 Mar",B2:B4)', DATES, "from country to country"),
        ('=SUMIF(G2:G4,"<>007",B2:B4)', ["007", "x", "y"], "spreadsheets disagree"),
        ("=B2*LOOKUP(1,G2:G4)", [5, 9, 1], "not sorted"),
        ('=SUMIF(G2:G4,"<1st March",B2:B4)', DATES, "from country to country"),
        ('=IFERROR(__xludf.DUMMYFUNCTION("SUM(FILTER(B"&"2:B,G2:G>0))"),12)', [], "of a variable"),
        ("=IFERROR(_xlfn.LET(_xlpm.x,B2,_xlpm.x),0)", [], "LET of a variable"),
        ("=IFERROR(AGGREGATE(9,6,G2:G3),0)*B2", [Saved("=NA()", "#N/A"), 2], "AGGREGATE cannot"),
        ("=IFERROR(SUM(B2:B4*C2:C4),0)", [], "array formula"),
        ("=IF(ISERROR(G2*1),0,B2)", ["3/4"], "where a number is needed"),
        (Saved("=IFERROR(HoursUsed(),0)", 12), [], "calls HOURSUSED"),
    ],
)
def test_what_cannot_be_read_for_sure_is_refused_even_inside_iferror(formula, keys, cause):
    with pytest.raises(fc.InputError, match=f"cell E6: .*{cause}"):
        with_row(formula, keys)


def test_a_cell_that_a_google_function_fills_follows_that_function():
    filled = Saved('=IFERROR(__xludf.DUMMYFUNCTION("""COMPUTED_VALUE"""),2)', 2)

    def sorting(cells):
        return [Saved(f'=IFERROR(__xludf.DUMMYFUNCTION("SORT({cells})"),1)', 1), filled]

    read = with_row("=G3*B2", sorting("C2:C4"))
    assert coefficients(read) == [[2, 0, 0]] and not read.notes
    with pytest.raises(fc.InputError, match="cell G3"):
        with_row("=G3+B2", sorting("B2:B4"))


@pytest.mark.parametrize(
    ("formula", "keys", "row", "note"),
    [
        ('=SUMIF(G2:G4,"1,000",B2:B4)', [1000, 1, 1000], [1, 0, 1], "thousands separator"),
        ('=B2*MATCH("Yew",G2:G5)', ["Ash", "Oak", "Yew", "Total"], [3, 0, 0], "not sorted"),
        ("=B2*G2", [Saved("=Rate2(C2)", 7)], [7, 0, 0], "RATE2 in G2"),
    ],
)
def test_an_assumption_gets_a_note(formula, keys, row, note):
    read = with_row(formula, keys)
    assert coefficients(read) == [row] and note in read.notes[0]


def test_whole_columns_cost_only_their_filled_cells(monkeypatch):
    monkeypatch.setattr("fuzzycore.model.limits.WORKBOOK_STEPS", 1000)
    far = {"G700000": "last", "H700000": 5, "B1048576": "end", "XFD1048550": 1}
    formula = '=SUMPRODUCT(B:B,G:G)+B4*INDEX(H:H,MATCH("last",G:G,0))+SUM(3:3)'
    assert coefficients(with_row(formula, [2, 3], far)) == [[2, 4, 5]]


@pytest.mark.parametrize(
    ("factor", "value"),
    [
        ('COUNTIF(G2:G2000,"<>York")', 1997),
        ("SUMPRODUCT(--ISBLANK(G2:G2000))", 1996),
        ('SUMPRODUCT((G2:G2000<>"")/COUNTIF(G2:G2000,G2:G2000&""))', 2),
    ],
)
def test_the_empty_cells_of_a_long_range_count_where_the_formula_counts_them(factor, value):
    assert coefficients(with_row(f"=B2*{factor}", ["York", "Hull", "York"])) == [[value, 0, 0]]


def test_a_range_may_run_from_one_name_to_another():
    read = with_row("=SUM(First:Last)", names={"First": "Plan!$B$2", "Last": "Plan!$B$3"})
    assert coefficients(read) == [[1, 1, 0]]


def test_a_sheet_that_the_model_does_not_use_is_not_read(monkeypatch):
    titles, read_sheet = [], Book._read
    monkeypatch.setattr(Book, "_read", lambda b, s: titles.append(s.title) or read_sheet(b, s))
    table = block("A1", [["name", "x", "Sense", "rhs"], ["z", 1, "min"]])
    sheets = {"Log": {"A1": "order"}, "Plan": MIX | {"E6": "=B2"}, "Table": table}
    assert open_bytes(workbook(sheets, {"Plan": SOLVER})).sheets.with_models == ["Plan", "Table"]
    assert sorted(titles) == ["Plan", "Table"]


@pytest.mark.parametrize(
    ("formula", "moved"),
    [
        ("=SUM(B2:INDEX(B2:B$4,2))+INDEX($A:A,1):C3", "=SUM(C4:INDEX(C4:C$4,2))+INDEX($A:B,1):D5"),
        ("=LOG10(A1)&\"A1\"&'Q1 A1'!A1+SUM(1:$2)", "=LOG10(B3)&\"A1\"&'Q1 A1'!B3+SUM(3:$2)"),
        ("=T1[[#This Row],[Q1]]*1E5+Rate_A1+A1.b", "=T1[[#This Row],[Q1]]*1E5+Rate_A1+A1.b"),
        ("=XFD1048576", "=A2"),
    ],
)
def test_a_filled_formula_moves_its_addresses_and_nothing_else(formula, moved):
    assert shifted(formula, 2, 1) == moved


def test_further_variable_blocks_and_all_integer():
    solver = model("B2", "E5", ("E6", "<=", 11), adj1="B3", adj2="#REF!", adj10="B4", int=1)
    read = opened(MIX | {"E6": "=2*SUM(B2:B4)"}, solver)
    assert read.problem.variables == ("a", "b", "c") and "deleted" in read.notes[0]
    assert fc.solve(read.problem, "crisp").objective == approx(15)


def test_formulas_in_variable_cells_are_named():
    read = with_row("=B2", more={"B2": Saved("=5*2", 10), "B4": Saved("=B2", 10)})
    assert "variable cells B2 and B4 are ignored" in read.notes[0]


@pytest.mark.parametrize(
    ("formula", "more", "fault"),
    [
        (Saved('=SUMIF(G2:G4,"x",B2:B4)', 12), {}, "E6 was saved as 12, but is 0"),
        ("=B2+H1", {"H1": Saved("=0*B3", 2)}, "H1 was saved as 2, but is 0"),
        ("=IFERROR(H1,0)+B2", {"H1": Saved("=B3*LOOKUP(0,C2:C4)", 2)}, "but is #N/A"),
        (Saved("=B2", "#VALUE!"), {}, "was saved as '#VALUE!', but is 10"),
    ],
)
def test_every_formula_that_a_variable_reaches_is_checked(formula, more, fault):
    read = with_row(formula, more=more)
    assert fault in read.problem.caveat and read.all_notes[0] == read.problem.caveat
    assert not read.reading.solver.check


def test_an_answer_for_a_workbook_that_fails_its_check_is_never_shown_as_proved(tmp_path, capsys):
    read = with_row(Saved("=B2+B3", 13))
    edited = read.document.with_typed(read.document.table).with_problem(
        fc.fuzzify(read.problem, spread="5%")
    )
    (path := tmp_path / "saved.json").write_text(Workspace.of("penalty", edited).file_text())
    assert (
        main(["solve", str(path), "--method", "crisp", "--report", str(tmp_path / "a.html")]) == 0
    )
    result = fc.solve(edited.problem, "crisp")
    assert "cell E6" in result.to_dict()["caveat"] and edited.text.count("cell E6") == 1
    for shown in (capsys.readouterr().out, (tmp_path / "a.html").read_text(), result._repr_html_()):
        assert "not proved: may be misread" in shown and "was saved as 13" in shown
        assert "proved optimal" not in shown and "It is proved" not in shown
    assert (
        main(["solve", str(path), "--method", "crisp", "--working", str(tmp_path / "b.html")]) == 0
    )
    assert "was saved as 13" in (tmp_path / "b.html").read_text() and capsys.readouterr()
    assert main(["compare", str(path), "--json"]) == 0
    assert "cell E6" in json.loads(capsys.readouterr().out)["caveat"]
    without_comment = edited.with_typed(re.sub("#.*", "", edited.text))
    assert "caveat" not in fc.solve(without_comment.problem, "crisp").to_dict()


@pytest.mark.parametrize("export", [exports.as_text, exports.as_csv, exports.as_xlsx])
def test_the_warning_of_a_failed_check_goes_with_an_exported_model(export):
    read = with_row(Saved("=B2+B3", 13))
    for title in ("", "Mix"):
        problem = replace(read.problem, title=title)
        again = open_bytes(export(read.document.with_problem(problem))).problem
        assert (again.title, again.caveat) == (title, problem.caveat) and again.caveat


def test_a_plan_of_zeros_is_not_called_checked():
    assert with_row(Saved("=B2+B3", 12)).reading.solver.check.startswith("Checked")
    zeros = {"B2": 0, "B3": 0, "B4": 0, "E5": "=SUM(B2:B4)"}
    check = with_row("=B2/B3", more=zeros | {"E6": Saved("=B2/B3", "#DIV/0!")}, is_calculated=True)
    assert check.reading.solver.check.startswith("A saved plan of zeros checks almost nothing")


def zipped(parts):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        (zipped({"mimetype": "application/vnd.oasis", "content.xml": "<a/>"}), r"\.ods"),
        (zipped({"xl/workbook.bin": ""}), r"\.xlsb"),
        (zipped({"xl/workbook.xml": '<a xmlns="purl.oclc.org/ooxml/spreadsheetml"/>'}), "Strict"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), r"\.xls\)"),
        (b'<?xml version="1.0"?>\n<a xmlns="urn:schemas-microsoft-com:office:spreadsheet">', "XML"),
    ],
    ids=["ods", "xlsb", "strict", "xls", "xml"],
)
def test_another_spreadsheet_format_is_told_how_to_save(data, kind):
    with pytest.raises(fc.InputError, match=f"{kind}.* save it as an Excel Workbook"):
        open_bytes(data, "plan.xlsx")
