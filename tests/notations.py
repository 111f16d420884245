"""Random linear models, and writers of them in each notation with random labels and comments.

The writers share nothing with the product. `python tests/notations.py 2000` tries more seeds.
"""

import math
import random
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fuzzycore.formats.files import open_path

NAMES = [
    ["x1", "x2", "x3", "x4", "x5"],
    ["x", "y", "w", "u", "v"],
    ["oats", "beans", "rice", "milk", "eggs"],
    ["xa", "xb", "ya", "yb", "stock_1"],
]
LABELS = ["protein", "labour hours", "Machine A", "budget", "dept. 2 time", "man-hours"]
REMARKS = ["at most 40 hours", "x + y <= 3", "see (2)", "max: profit", "it's 5% more"]
DOMAINS = {
    "plain": (0, math.inf, False),
    "free": (-math.inf, math.inf, False),
    "whole": (0, math.inf, True),
    "binary": (0, 1, True),
}


@dataclass
class Model:
    sense: str
    costs: dict
    rows: list
    kinds: dict

    def canonical(self):
        return self.sense, self.costs, self.rows, {n: DOMAINS[k] for n, k in self.kinds.items()}

    def of_kind(self, kind):
        return [name for name, found in self.kinds.items() if found == kind]


def canonical(problem, respell):
    names = [respell(name) for name in problem.variables]
    entries = map(problem.rows.matrix.row, range(len(problem.rows)))
    forms = [{names[j]: c[1] for j, c in zip(*row, strict=True)} for row in entries]
    rows = list(zip(forms, problem.rows.senses, problem.rows.rhs[:, 1], strict=True))
    assert not problem.is_nonlinear
    assert not problem.is_fuzzy
    costs = problem.objective.numerator[:, 1]
    assert costs[-1] == 0
    domains = zip(problem.lower, problem.upper, problem.integer, strict=True)
    return (
        problem.objective.sense,
        dict(zip(names, costs, strict=False)),
        rows,
        dict(zip(names, domains, strict=True)),
    )


def random_model(rng):
    names = rng.choice(NAMES)[: rng.randint(2, 5)]

    def number():
        return rng.choice([1, 1, 2, 3, 12, 0.5, 2.75, 150, 1200, 45000]) * rng.choice([1, 1, 1, -1])

    rows = [
        (
            {name: number() for name in rng.sample(names, rng.randint(2, len(names)))},
            rng.choice(["<=", "<=", ">=", "="]),
            number(),
        )
        for _ in range(rng.randint(1, 5))
    ]
    kinds = {name: rng.choice(["plain", "plain", *DOMAINS]) for name in names}
    return Model(rng.choice(["max", "min"]), {name: number() for name in names}, rows, kinds)


def terms(form, times=" ", name=str, number=str):
    words = [
        f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 else number(abs(c)) + times}{name(n)}"
        for n, c in form.items()
    ]
    return " ".join(words).removeprefix("+ ")


def remark(rng, pattern):
    return pattern.format(rng.choice(REMARKS)) if rng.random() < 0.3 else ""


def any_case(rng):
    return lambda name: rng.choice([name, name.upper()])


def homework(model, rng):
    styles = [
        "{row}",
        "{k}. {row}",
        "{k}) {row}",
        "({k}) {row}",
        "{row}   ({k})",
        "{row} ({label})",
    ]
    styles += ["{row} --- ({k})", "{row} ....... ({roman})", "{row}  [{label}]", "• {row}"]
    styles += ["({letter}) {row}", "{row},  (2.{k})", "[{label}] {row}", "({label}): {row}"]
    style, times, money = rng.choice(styles), rng.choice(["", " ", "*", "·"]), rng.choice("$€£ ")
    number = rng.choice([str, "{:,}".format])
    signs = dict(zip(["<=", ">=", "="], rng.choice([["<=", ">=", "="], "≤≥="]), strict=True))
    rows, times = [], times or " " * ("eggs" in model.costs)
    for k, (form, sense, rhs) in enumerate(model.rows):
        row = f"{terms(form, times, number=number)} {signs[sense]} {number(rhs)}"
        marks = {
            "label": LABELS[k],
            "letter": "abcde"[k],
            "roman": ["i", "ii", "iii", "iv", "v"][k],
        }
        rows.append(style.format(row=row, k=k + 1, **marks) + remark(rng, "  # {}"))
    words = {
        "plain": [">= 0", "≥ 0", "non-negative"],
        "free": ["free", "unrestricted in sign", "urs"],
        "whole": ["integer", ">= 0 and integer"],
        "binary": ["binary", "∈ {0, 1}"],
    }
    clauses = [
        f"{rng.choice([', ', ',', ' and ']).join(model.of_kind(kind))} {rng.choice(words[kind])}"
        for kind in words
        if model.of_kind(kind)
    ]
    goal = rng.choice(["{} ", "{}imize Z = ", "{}imise: ", "Objective: {} P = "]).format(
        model.sense
    )
    costs = terms(model.costs, times, number=lambda value: money.strip() + number(value))
    heading = rng.choice(["subject to", "s.t.", "Subject to:", "Constraints:"])
    return "\n".join([goal + costs, heading, *rows, rng.choice([", ", "\n", "; "]).join(clauses)])


def latex(model, rng):
    def name(plain):
        if plain[1:].isdigit():
            return rng.choice([f"x_{plain[1]}", f"x_{{{plain[1]}}}"])
        return plain if len(plain) == 1 else r"\text{" + plain.replace("_", r"\_") + "}"

    def number(value):
        return {0.5: r"\frac{1}{2}", 1200: "1{,}200", 45000: r"45\,000"}.get(value, str(value))

    times, signs = rng.choice([" ", r"\,", r" \cdot "]), {"<=": r"\le", ">=": r"\geq", "=": "="}
    ending = rng.choice(
        ["", r" \label{{c{k}}}", r" \tag{{{k}}}", r" \quad \text{{({label})}}", ","]
    )
    goal = rng.choice([r"\{} \quad & ", r"\text{{{}imize}} \quad & z = ", r"\{}_{{x}} \; & "])
    lines = [goal.format(model.sense) + terms(model.costs, times, name, number)]
    for k, (form, sense, rhs) in enumerate(model.rows):
        row = f"{terms(form, times, name, number)} {signs[sense]} {number(rhs)}"
        heading = rng.choice([r"\text{s.t.} \quad", r"\mbox{subject to}"]) * (k == 0)
        lines.append(f"{heading} & {row}{ending.format(k=k + 1, label=LABELS[k])}")
    sets = {"plain": r"\ge 0", "free": r"\in \mathbb{R}", "whole": r"\in \mathbb{Z}_+"}
    for kind, words in (sets | {"binary": r"\in \{0,1\}"}).items():
        lines += [f"& {', '.join(map(name, model.of_kind(kind)))} {words}"] * bool(
            model.of_kind(kind)
        )
    frame = rng.choice(["align", "align*", "aligned"])
    body = "".join(f"{line} \\\\{remark(rng, ' % {}')}\n" for line in lines)
    return f"\\begin{{{frame}}}\n{body}\\end{{{frame}}}"


def lindo(model, rng):
    name, label = any_case(rng), rng.choice(["", "{}) ", "ROW{}) "])
    lines = [f"{model.sense.upper()} {terms(model.costs, name=name)}"]
    lines.append(rng.choice(["ST", "SUBJECT TO", "S.T."]))
    for k, (form, sense, rhs) in enumerate(model.rows, 2):
        row = f"{terms(form, name=name)} {rng.choice([sense, sense[0]])} {rhs}"
        lines.append(label.format(k) + row + remark(rng, " ! {}"))
    words = {"free": "FREE", "whole": "GIN", "binary": "INT"}
    kinds = [f"{words[kind]} {name(n)}" for n, kind in model.kinds.items() if kind in words]
    return "\n".join([*lines, "END", *kinds])


def lingo(model, rng):
    name, label = any_case(rng), rng.choice(["", "[_{}] ", "[ROW{}] "])
    lines = [f"{name(model.sense)} = {terms(model.costs, ' * ', name)}"]
    for k, (form, sense, rhs) in enumerate(model.rows, 2):
        lines.append(f"{label.format(k)}{terms(form, '*', name)} {sense} {rhs}")
    words = {"free": "@free", "whole": "@gin", "binary": "@bin"}
    lines += [f"{name(words[k])}({name(n)})" for n, k in model.kinds.items() if k in words]
    body = "".join(f"{line};{remark(rng, ' ! {};')}\n" for line in lines)
    return rng.choice([body, f"MODEL:\n{body}END"])


def lp_solve(model, rng):
    label, times = rng.choice(["", "c{}: "]), rng.choice([" ", " * "])
    lines = [f"{model.sense}: {terms(model.costs)}"]
    for k, (form, sense, rhs) in enumerate(model.rows):
        lines.append(f"{label.format(k)}{terms(form, times)} {rng.choice([sense, sense[0]])} {rhs}")
    for kind, word in {"whole": "int", "binary": "bin", "free": "free"}.items():
        names = model.of_kind(kind)
        lines += [f"{word} {rng.choice([',', ', ', ' ']).join(names)}"] * bool(names)
    return "".join(f"{line};{remark(rng, rng.choice([' /* {} */', ' // {}']))}\n" for line in lines)


def lp_file(model, rng):
    lines = [
        rng.choice([model.sense, f"{model.sense.title()}imize"]),
        f" obj: {terms(model.costs)}",
    ]
    lines.append(rng.choice(["Subject To", "st", "s.t."]))
    for k, (form, sense, rhs) in enumerate(model.rows):
        gap = rng.choice([" ", "\n"])
        lines.append(rng.choice([" ", f" c{k}: "]) + gap.join([terms(form), sense, str(rhs)]))
    lines += ["Bounds", *(f" {name} free" for name in model.of_kind("free"))]
    lines += ["Generals", *model.of_kind("whole"), "Binaries", *model.of_kind("binary"), "End"]
    return "".join(line + remark(rng, " \\ {}") + "\n" for line in lines)


def mps_file(model, rng):
    is_fixed = rng.random() < 0.5

    def card(kind, *fields):
        if not is_fixed:
            return " " + rng.choice([" ", "\t", "   "]).join([kind, *map(str, fields)])
        return " {:2} {:8}  {:8}  {:12}".format(kind, *map(str, [*fields, "", ""]))

    rows = [f"row{' ' * is_fixed}{k}" for k in range(len(model.rows))]
    sense = rng.choice([model.sense, f"{model.sense}imize"]).upper()
    lines = ["NAME          TEST", rng.choice(["OBJSENSE ", "OBJSENSE\n    "]) + sense, "ROWS"]
    kinds = [{"<=": "L", ">=": "G", "=": "E"}[sense] for _, sense, _ in model.rows]
    lines += [card("N", "cost"), *map(card, kinds, rows), "COLUMNS"]
    for name, cost in model.costs.items():
        lines.append(card("", name, "cost", cost))
        for row, (form, _, _) in zip(rows, model.rows, strict=True):
            shown = rng.choice([name, ""]) if is_fixed else name
            lines += [card("", shown, row, form[name])] if name in form else []
    lines.append("RHS")
    lines += [card("", "B", row, rhs) for row, (_, _, rhs) in zip(rows, model.rows, strict=True)]
    words = {"free": ["FR"], "whole": ["LI", 0], "binary": ["BV"]}
    bounds = [
        card(words[k][0], "BND", n, *words[k][1:]) for n, k in model.kinds.items() if k in words
    ]
    lines += ["BOUNDS", *bounds, "ENDATA"]
    return "".join(line + remark(rng, "\n* {}") + "\n" for line in lines)


WRITERS = {
    homework: [".flp", ".txt"],
    latex: [".flp", ".tex"],
    lindo: [".flp", ".ltx", ".txt", ".lp"],
    lingo: [".flp", ".lng", ".lp"],
    lp_solve: [".flp", ".lp", ".txt"],
    lp_file: [".lp"],
    mps_file: [".mps", ".txt"],
}


def check(writer, seed, folder):
    rng = random.Random(seed)
    model = random_model(rng)
    path, text = folder / f"model{rng.choice(WRITERS[writer])}", writer(model, rng)
    path.write_text(text, "utf-8")
    try:
        found = canonical(open_path(path).problem, str.lower if writer in (lindo, lingo) else str)
    except (ValueError, AssertionError) as error:
        found = repr(error)
    assert found == model.canonical(), f"{path.name}, seed {seed}:\n{text}\n{found}"


if __name__ == "__main__":
    np.set_printoptions(legacy="1.25")
    for writer in WRITERS:
        faults = []
        with tempfile.TemporaryDirectory() as folder:
            for seed in range(int(sys.argv[1])):
                try:
                    check(writer, seed, Path(folder))
                except AssertionError as fault:
                    faults.append(fault)
        print(writer.__name__, len(faults), "wrong", *faults[:3], sep="\n")
