"""Sheets with no saved model: transport tables, other layouts, and what tables used to hide."""

import io

import openpyxl
import pytest
from pytest import approx
from workbooks import Saved, block, opened

import fuzzycore as fc
from fuzzycore.formats import exports
from fuzzycore.formats.document import Document
from fuzzycore.formats.files import UnreadSheet, open_bytes, open_sheet
from fuzzycore.formats.tables.guessing import guess
from fuzzycore.formats.tables.pointing import Pointing

TRANSPORT = [
    ["Cost", "Leeds", "York", "Supply"],
    ["North", 8, "(5, 6, 9)", 35],
    ["South", 9, "-", "50 ± 5"],
    ["Demand", 45, "[18, 22]", 65],
]
MIX = [
    ["Week 12"],
    [None, "Chairs", "Tables", None, "Available"],
    ["Profit", 45, 80],
    ["Wood", 5, 20, "≤", 400],
    ["Labour", 10, 15, "at most", "(400, 450, 460)"],
]
MIX_TEXT = (
    "max Profit: 45 Chairs + 80 Tables\nWood: 5 Chairs + 20 Tables <= 400\n"
    "Labour: 10 Chairs + 15 Tables <= (400, 450, 460)"
)


def turned(lines):
    width = max(map(len, lines))
    return list(zip(*([*line, *[None] * (width - len(line))] for line in lines), strict=True))


def pasted(lines):
    return "\n".join(
        "\t".join("" if c is None else str(c) for c in line) for line in lines
    ).encode()


def every_way(lines):
    for cells in (lines, turned(lines)):
        yield opened(block("C4", cells))
        yield open_bytes(pasted(cells))
        yield open_bytes(pasted(cells).replace(b", ", b" , ").replace(b"\t", b";"), "a.csv")


def test_a_transport_table_is_read_either_way_round():
    expected = fc.parse(
        'min cost: 8 "North, Leeds" + (5, 6, 9) "North, York" + 9 "South, Leeds"\n'
        'North: "North, Leeds" + "North, York" <= 35\nSouth: "South, Leeds" <= (50 ± 5)\n'
        'Leeds: "North, Leeds" + "South, Leeds" >= 45\nYork: "North, York" >= [18, 22]'
    )
    for read in every_way(TRANSPORT):
        assert read.problem == expected and "no route from South to York" in read.notes[-1]


def test_short_supply_is_said():
    read = open_bytes(b",a,b,Supply\nc,1,2,3\nd,3,4,3\nDemand,4,4", "a.csv")
    assert read.notes[-1] == "Demand is 8 in all, but supply only 6."


def test_a_clear_layout_is_read_with_a_note():
    for read in every_way(MIX):
        assert read.problem == fc.parse(MIX_TEXT) and "layout was guessed" in read.notes[0]


@pytest.mark.parametrize(
    "lines",
    [
        [*MIX, ["Most that sells", 20, 10]],
        [*MIX[:2], ["Score", 45, 80], *MIX[3:]],
        [*MIX, ["Cost", 20, 10]],
        [[None, "a", "b", "Available"], ["Wood", 1, 2, 9], ["Profit", 3, 4], ["Demand", 5, 5]],
        [["nothing"], ["here"]],
    ],
)
def test_a_doubtful_layout_is_never_read_unaided(lines):
    with pytest.raises(UnreadSheet, match="point at its parts"):
        opened(block("A1", lines))


def test_pointing_starts_from_a_guess_and_names_a_bad_range():
    lines = [[None, "Oats", "Milk", "Need"], ["Fat", 1, 3, 6], ["Iron", 2, 1, 7], ["Cost", 2, 3]]
    with pytest.raises(UnreadSheet) as raised:
        open_bytes(pasted(lines))
    sheets = raised.value.sheets
    pointing = guess(sheets.sheet("")).pointing
    text = "min Cost: 2 Oats + 3 Milk\nFat: Oats + 3 Milk >= 6\nIron: 2 Oats + Milk >= 7"
    assert open_sheet(sheets, "", pointing).problem == fc.parse(text)
    for role, typed, cause in [
        ("limits", "D2", "the limits: D2 must be one line of 2 cells"),
        ("objective", "costs", "the objective: 'costs' is no range"),
        ("senses", "A2:A3", "cell A2: 'Fat' is no sense"),
        ("limits", "A2:A3", r"cell A2 \(row 'Fat', column rhs\)"),
    ]:
        with pytest.raises(fc.InputError, match=cause):
            open_sheet(sheets, "", Pointing("rows", {**pointing.ranges, role: typed}))


@pytest.mark.parametrize("heading", ["Used", "Verbrauch"])
def test_a_column_of_totals_is_known_by_its_formulas(heading):
    lines = [["name", "x", "y", heading, "sense", "rhs"], ["z", 3, 2, None, "max"]]
    lines += [["a", 1, 2, Saved("=B3*B4+C3*C4", 5), "<=", 8], ["Plan", 1, 2]]
    read = opened(block("A1", lines))
    assert read.problem == fc.parse("max 3 x + 2 y\na: x + 2 y <= 8") and heading in read.notes[0]


@pytest.mark.parametrize(
    ("cells", "variables"),
    [
        ((24, 8, 8), ("new",)),
        ((0, 0, 0), ("new",)),
        (("", 2, 3), ("new",)),
        ((2, 8, 3), ("new", "used")),
    ],
)
def test_without_formulas_a_heading_alone_does_not_make_totals(cells, variables):
    text = "name,new,used,sense,rhs\nz,3,{},max\na,1,{},<=,8\nb,1,{},<=,9".format(*cells)
    read = open_bytes(text.encode(), "a.csv")
    assert read.problem.variables == variables and "'used'" in read.notes[0]


def test_a_merged_cell_counts_in_each_place():
    def merge(book):
        for area, cell in [("B3:C3", 2), ("D3:D4", "<="), ("F3:F4", 7)]:
            book.worksheets()[0].merge_range(area, cell, book.add_format())

    lines = [["name", "x", "y", "sense", "rhs", "penalty"], ["z", 3, 2, "max"]]
    lines += [["a", None, None, None, 4], ["b", 1, 3, None, 6]]
    read = opened(block("A1", lines), finish=merge)
    text = "max 3 x + 2 y\na: 2 x + 2 y <= 4 penalty 7\nb: x + 3 y <= 6 penalty 7"
    assert read.problem == fc.parse(text) and "B3:C3" in read.notes[0]


def test_a_tolerance_in_percent_is_of_the_right_side():
    def percent(book):
        book.worksheets()[0].write("E3", 0.1, book.add_format({"num_format": "0.0%"}))

    lines = [
        ["name", "x", "sense", "rhs", "tolerance"],
        ["z", 1, "max"],
        ["a", 1, "<=", -400, "10%"],
    ]
    expected = fc.parse("max x\na: x <= -400 tolerance 40")
    assert fc.parse("max x\na: x <= -400 tolerance 10%") == expected
    assert open_bytes(pasted(lines)).problem == expected
    assert opened(block("A1", lines), finish=percent).problem == expected
    spread = fc.parse(
        "max x\nx + 5 <= (90, 100, 130) tolerance (5, 10, 20)%\nx <= 9 tolerance 2 ± 50%"
    )
    assert spread.rows.tolerance.tolist() == [approx([5, 10, 10, 20]), [1, 2, 2, 3]]
    for row, cause in [
        ("x <= y tolerance 5%", "needs a number"),
        ("x <= 4 penalty 5%", "cannot be a perc"),
    ]:
        with pytest.raises(fc.InputError, match=f"line 2.*{cause}"):
            fc.parse(f"max x\n{row}")


@pytest.mark.slow
def test_a_long_formula_survives_a_spreadsheet():
    terms = (f'{k} * sqrt("a - rather long name, {k % 7}" + {k})' for k in range(2, 3200))
    document = Document(fc.parse("max " + " - ".join(terms) + "\nx^2 <= 4"))
    data = exports.as_xlsx(document)
    cells = [c for line in openpyxl.load_workbook(io.BytesIO(data)).active.values for c in line]
    assert max(len(str(cell)) for cell in cells) <= 32_767
    assert open_bytes(data).problem == document.problem
    assert open_bytes(exports.as_csv(document), "a.csv").problem == document.problem
    whole = document.objective_text.replace('"', '""')
    assert len(whole) > 131_072
    in_one_cell = open_bytes(f'name,sense,rhs,formula\nz,max,,"{whole}"'.encode(), "a.csv")
    assert in_one_cell.problem.objective.formula == document.problem.objective.formula


@pytest.mark.parametrize(
    ("title", "sense"), [("Maxwell returns", "min"), ("Profit", "max"), ("Profit after cost", None)]
)
def test_only_plain_words_settle_a_transport_tables_sense(title, sense):
    cells = block("A1", [[title], [None, *TRANSPORT[0][1:]], *TRANSPORT[1:]])
    if sense is None:
        with pytest.raises(UnreadSheet):
            opened(cells)
    else:
        assert opened(cells).problem.objective.sense == sense
        assert opened(cells).with_sense("min").problem == opened(block("A1", TRANSPORT)).problem


def guessed(lines):
    with pytest.raises(UnreadSheet) as raised:
        opened(block("A1", lines))
    sheets = raised.value.sheets
    return open_sheet(sheets, "Plan", guess(sheets.sheet("Plan")).pointing)


def test_a_transport_table_ends_at_its_labels():
    sent = [[], ["Sent", "Leeds", "York"], ["North", 0, 0], ["South", 0, 0]]
    assert guessed(TRANSPORT + sent).problem == opened(block("A1", TRANSPORT)).problem


@pytest.mark.parametrize("line", [["Minimum quantity", 0, 18], ["Integer", "yes", "yes"]])
def test_a_line_that_is_not_read_is_named(line):
    read = guessed([*MIX, line])
    assert read.problem == fc.parse(MIX_TEXT) and "from B6 on" in read.notes[0]


def test_limits_with_their_own_signs_or_in_two_columns():
    top = [[None, "Oats", "Milk", "Min", "Max"], ["Cost", 2, 3]]
    both = guessed([*top, ["Fat", 1, 3, 6, 9], ["Iron", 2, 1, 7]]).problem.rows
    assert both.names == ("Fat, at least", "Fat, at most", "Iron")
    assert (both.senses.tolist(), both.rhs[:, 0].tolist()) == ([">=", "<=", ">="], [6, 9, 7])
    signed = opened(block("A1", [top[0][:3], top[1], ["Fat", 1, 3, "≥ 6"], ["Iron", 2, 1, "<=7"]]))
    assert signed.problem.rows.senses.tolist() == [">=", "<="]


def test_a_bundle_of_other_columns_is_a_variable():
    lines = [["name", "x", "y", "Suit", "sense", "rhs"], ["z", 3, 2, 9, "max"]]
    lines += [["a", 1, 2, Saved("=SUM(B3:C3)", 3), "<=", 8]]
    assert opened(block("A1", lines)).problem.variables == ("x", "y", "Suit")
