"""The `fuzzycore` command."""

import argparse
import json
import os
import subprocess
import sys
import threading
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from fuzzycore.engine.highs import THREAD_NAME
from fuzzycore.formats.files import Opened, open_path
from fuzzycore.formats.text.values import read_point
from fuzzycore.formats.text.writing import write_text
from fuzzycore.formats.workspace import fitting_options, saved_options, saved_plans
from fuzzycore.methods.comparison import compare
from fuzzycore.methods.crisp import crisp_optimum
from fuzzycore.methods.registry import METHODS, method_named
from fuzzycore.methods.saved_plan import saved_plan_verdict
from fuzzycore.methods.suggestions import fuzzified
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem
from fuzzycore.model.wording import quoted
from fuzzycore.reports.answer import Answer
from fuzzycore.reports.comparison import comparison_report, comparison_text
from fuzzycore.reports.contents import Report, Source, answer_report
from fuzzycore.reports.opening import what_was_read
from fuzzycore.reports.report import report_html
from fuzzycore.reports.terminal import answer_text
from fuzzycore.reports.workbook import report_xlsx

SOLVED, NO_SOLUTION, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe may have no α or −
            stream.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(arguments)
    try:
        return {None: _serve, "compare": _compare}.get(args.command, _answer)(args)
    except InputError as error:
        print(f"fuzzycore: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
            os._exit(INTERRUPTED)  # Python would wait until HiGHS next looks up
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return SOLVED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fuzzycore", description="Explore fuzzy optimisation. With no command, start the app."
    )
    parser.add_argument("--version", action="version", version=version("fuzzycore"))
    parser.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next free one")
    parser.add_argument("--address", default="127.0.0.1", metavar="A", help="default: 127.0.0.1")
    parser.add_argument("--headless", action="store_true", help="do not open a browser")
    commands = parser.add_subparsers(dest="command")
    solve = commands.add_parser("solve", help="find the best plan")
    evaluate = commands.add_parser("evaluate", help="judge a given plan")
    evaluate.add_argument("--at", required=True, metavar="x1=1.5,x2=0.5", help="the plan")
    comparison = commands.add_parser(
        "compare", help="judge every method's plan by the same measures"
    )
    comparison.add_argument(
        "--at", action="append", default=[], metavar="x1=1.5,x2=0.5", help="one more plan"
    )
    comparison.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="METHOD.KEY=VALUE",
        help="an option of one method; without METHOD, of all that have it",
    )
    comparison.add_argument(
        "--objective", metavar="NAME", help="the one to judge by; default: the first"
    )
    for command in (solve, evaluate):
        command.add_argument("--method", required=True, metavar="M", help=", ".join(METHODS))
        command.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="an option of the method",
        )
    for command in (solve, evaluate, comparison):
        command.add_argument("file", metavar="FILE")
        command.add_argument("--sheet", metavar="NAME", help="the workbook's sheet to read")
        command.add_argument("--sense", choices=("max", "min"), help="overrides the file's own")
        command.add_argument(
            "--spread",
            action="append",
            default=[],
            metavar="[SCOPE=]5%",
            help="widen the crisp numbers into triangles; or only a scope, such as objective or "
            "ROW.rhs",
        )
        command.add_argument(
            "--penalty",
            action="append",
            default=[],
            metavar="[ROW=]P",
            help="a number or auto, for that row, or else for all inequalities with none",
        )
        command.add_argument(
            "--report", metavar="FILE", help="also write a report: HTML, or FILE.xlsx"
        )
        command.add_argument("--json", action="store_true", help="print the answer as JSON")
    return parser


def _answer(args: argparse.Namespace) -> int:
    method, (opened, problem) = method_named(args.method), _open(args)
    saved = saved_options(opened.workspace.settings, method) if opened.workspace else {}
    options = method.read_options(saved | dict(map(_setting, args.set)))
    if args.command == "solve":
        result = method.solve(problem, options)
    else:
        result = method.evaluate(problem, options, read_point(args.at, problem))
    baseline = None
    if result.x and not method.is_baseline and (args.report or not args.json):
        baseline = crisp_optimum(problem)
    answer = Answer(method, problem, options, result, baseline)
    if args.report:
        _write(args, answer_report(answer, _source(opened, problem)))
    print(json.dumps(result.to_dict(), indent=2) if args.json else answer_text(answer))
    return SOLVED if result.x else NO_SOLUTION


def _compare(args: argparse.Namespace) -> int:
    opened, problem = _open(args)
    saved = dict(opened.workspace.settings) if opened.workspace else {}
    options = fitting_options(saved)
    for key, value in map(_setting, args.set):
        name, _, option = key.rpartition(".")
        having = [m for m in METHODS.values() if option.replace("-", "_") in m.options.model_fields]
        for method in [method_named(name)] if name else having or [METHODS["crisp"]]:
            earlier = options[method.name] if method.name in options else method.options()
            given = {field: getattr(earlier, field) for field in earlier.model_fields_set}
            options[method.name] = method.read_options(given | {option: value})
    names = [objective.name for objective in problem.objectives]
    chosen = args.objective or saved.get("compare.objective")
    if args.objective and chosen not in names:
        raise InputError(f"--objective takes one of {', '.join(names)}")
    judged = names.index(str(chosen)) if chosen in names else 0
    plans = saved_plans(
        saved, opened.workspace.scenarios if opened.workspace else (), problem.variables
    ) | {f"plan {k}": read_point(at, problem) for k, at in enumerate(args.at, 1)}
    comparison = compare(problem, options, plans, judged)
    if args.report:
        _write(args, comparison_report(problem, comparison, _source(opened, problem)))
    print(
        json.dumps(comparison.to_dict(), indent=2)
        if args.json
        else comparison_text(comparison, problem)
    )
    return SOLVED if comparison.plans else NO_SOLUTION


def _open(args: argparse.Namespace) -> tuple[Opened, Problem]:
    opened = open_path(args.file, args.sheet).with_sense(args.sense)
    penalties = [(scope, _penalty(value)) for scope, value in map(_scoped, args.penalty)]
    problem, remarks = fuzzified(opened.problem, list(map(_scoped, args.spread)), penalties)
    notes = opened.all_notes
    if model := opened.reading and opened.reading.solver:
        verdict = saved_plan_verdict(opened.problem, model.saved_plan)
        notes = [what_was_read(opened, ""), *notes, model.check, verdict]
    for note in filter(None, [*notes, *remarks]):
        print(f"fuzzycore: {note}", file=sys.stderr)
    return opened, problem


def _source(opened: Opened, problem: Problem) -> Source:
    as_typed = opened.document if problem == opened.problem else None
    text = as_typed.sound_text if as_typed else write_text(problem)
    return Source(
        text, opened.all_notes, opened.cells, opened.workspace.scenarios if opened.workspace else ()
    )


def _write(args: argparse.Namespace, report: Report) -> None:
    is_workbook = args.report.lower().endswith(".xlsx")
    content = report_xlsx(report) if is_workbook else report_html(report).encode()
    try:
        if Path(args.report).resolve() == Path(args.file).resolve():
            raise InputError("--report names the model's own file, which would be lost")
        Path(args.report).write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot write {args.report}: {error.strerror}") from None


def _scoped(text: str) -> tuple[str | None, str]:
    scope, equals, value = text.rpartition("=")
    return scope.strip() if equals else None, value.strip()


def _penalty(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text.lower()


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--set takes KEY=VALUE, not {quoted(text)}")
    return key.strip(), value.strip()


def _serve(args: argparse.Namespace) -> int:
    package = Path(__file__).parent
    packed = package / "_app" / "app.py"
    app = packed if packed.exists() else package.parent / "app.py"
    command = [sys.executable, "-m", "streamlit", "run", str(app)]
    command += ["--server.address", args.address or "127.0.0.1"]
    command += ["--server.headless", str(args.headless).lower()]
    if args.port is not None:
        if not 0 < args.port < 65536:
            raise InputError(f"--port takes a number from 1 to 65535, not {args.port}")
        command += ["--server.port", str(args.port)]
    if os.name == "posix":  # become the server, so that a signal to stop reaches it
        os.execv(sys.executable, command)
    return subprocess.call(command)
