"""The `fuzzycore` command."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from fuzzycore.formats.files import load
from fuzzycore.formats.results import result_text
from fuzzycore.formats.table import read_point
from fuzzycore.methods.registry import METHODS, method_named
from fuzzycore.model.errors import InputError
from fuzzycore.model.spreads import fuzzify
from fuzzycore.model.wording import quoted

SOLVED, NO_SOLUTION, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe may have no α or −
            stream.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(arguments)
    try:
        return _answer(args) if args.command else _serve(args)
    except InputError as error:
        print(f"fuzzycore: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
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
    for command in (solve, evaluate):
        command.add_argument("--method", required=True, metavar="M", help=", ".join(METHODS))
        command.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="KEY=VALUE",
            help="an option of the method",
        )
    for command in (solve, evaluate):
        command.add_argument("file", metavar="FILE")
        command.add_argument(
            "--spread", metavar="5%", help="widen the crisp numbers into triangles"
        )
        command.add_argument(
            "--penalty", type=float, metavar="P", help="for inequalities with none"
        )
        command.add_argument("--json", action="store_true", help="print the answer as JSON")
    return parser


def _answer(args: argparse.Namespace) -> int:
    method = method_named(args.method)
    options = method.read_options(dict(map(_setting, args.set)))
    problem = fuzzify(load(args.file), spread=args.spread, penalty=args.penalty)
    if args.command == "solve":
        result = method.solve(problem, options)
    else:
        result = method.evaluate(problem, options, read_point(args.at, problem))
    print(json.dumps(result.to_dict(), indent=2) if args.json else result_text(result))
    return SOLVED if result.x else NO_SOLUTION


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
