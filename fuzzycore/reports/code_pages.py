"""Print to a stream whose encoding lacks some characters, as a Windows pipe's does."""

import codecs
import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNS = {"−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "±": "+/-", "∞": "inf", "→": "->"}
_SIGNS |= {"·": "*", "×": "*", "÷": "/", "′": "'", "√": "sqrt", "…": "...", "²": "^2", "³": "^3"}
_SIGNS |= {"≈": "~=", "≲": "<~", "≳": ">~", "\u0303": "~"}


@contextmanager
def readable_output() -> Iterator[None]:
    """Spell out what the streams cannot encode, and say so if that may have changed a name."""
    respelt: dict[str, str] = {}

    def respell(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        char = error.object[error.start]
        if char not in _SIGNS:
            respelt[char] = _spelling(error)
        return _SIGNS.get(char) or respelt[char], error.start + 1

    codecs.register_error("fuzzycore", respell)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="fuzzycore")
    yield
    if respelt:
        print(
            "fuzzycore: The output's encoding lacks some characters, so they were written another "
            f"way, such as {next(iter(respelt.values()))}. To keep names exactly as they are, "
            "set PYTHONIOENCODING=utf-8 or use --json.",
            file=sys.stderr,
        )


def _spelling(error: UnicodeEncodeError) -> str:
    """Return the name of a Greek letter that stands alone, and an escape for anything else."""
    text, at = error.object, error.start
    greek = re.fullmatch(r"GREEK SMALL LETTER (\w+)", unicodedata.name(text[at], ""))
    if greek and not any(map(str.isalpha, text[at - 1 : at] + text[at + 1 : at + 2])):
        return greek[1].lower().replace("lamda", "lambda")
    return text[at].encode("ascii", "backslashreplace").decode()
