"""A bare square matrix of costs."""

from itertools import permutations

import numpy as np
import pytest
from workbooks import block, workbook

import fuzzycore as fc
from fuzzycore.formats.files import UnreadSheet, open_bytes

COSTS = np.random.default_rng(3).integers(5, 40, (4, 4)).tolist()
TOTALS = [sum(COSTS[i][k] for i, k in enumerate(order)) for order in permutations(range(4))]


@pytest.mark.parametrize(
    ("header", "names", "best"),
    [
        ([], [], min),
        (["Profits"], [], max),
        ([None, "Sand", "Paint", "Wire", "Pack"], ["Ida", "Jon", "Kit", "Lea"], min),
        (["Profit", *"ABCD"], "ABCD", max),
        ([None, 1, 2, 3, 4], [1, 2, 3, 4], min),
        (["Worker", 1, 2, 3, 4], "ABCD", min),
        (["Worker", *(f"Order {k}" for k in "ABCD")], [1, 2, 3, 4], min),
    ],
)
def test_it_is_solved_as_an_assignment_with_a_note(header, names, best):
    lines = [header] + [[*names[i : i + 1], *costs] for i, costs in enumerate(COSTS)]
    pasted = "\n".join("\t".join(str(cell or "") for cell in line) for line in lines)
    for data in (pasted.encode(), workbook({"Jobs": block("B2", lines)})):
        opened = open_bytes(data)
        assert fc.solve(opened.problem, "crisp").objective == best(TOTALS)
        assert "assignment problem" in " ".join(opened.notes)


def test_a_pair_can_be_forbidden_and_the_sense_turned():
    opened = open_bytes(b",A,B,C\nI,-,2,9\n,,,\nJ,3,M,1\nK,4,8,x", "a.csv")
    found = [fc.solve(opened.with_sense(sense).problem, "crisp") for sense in ("min", "max")]
    assert [result.objective for result in found] == [7, 20]


@pytest.mark.parametrize(
    "text",
    [
        ",x,y,Available\nwood,1,2,40\nwork,2,1,30\niron,1,1,20",
        ",x,y\nprofit,3,5\nwood,1,2",
        ",D1,D2,ai\nS1,4,1,30\nS2,2,7,50\nbj,40,40,80",
        "Worker,1,2,3\nAnn,4,1,3\nBob,2,7,5",
        "1,2,30\n2,3,20\n25,25,",
        ",A,B\nI,4,7\nJ,2,6\nK,1,1",
    ],
)
def test_other_tables_are_not_taken_for_one(text):
    with pytest.raises(UnreadSheet, match="layout is not clear"):
        open_bytes(text.encode(), "a.csv")
