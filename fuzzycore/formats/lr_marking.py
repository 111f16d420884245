"""Read every fuzzy number of a text, a table or a workbook as a centre and its spreads.

The numbers are marked LR where they stand, so the choice is saved and undone with the problem.
"""

import io
import re
import zipfile
from contextlib import suppress
from dataclasses import replace

from fuzzycore.formats.decoding import decode, gunzip
from fuzzycore.formats.tables.numerals import Numerals
from fuzzycore.formats.tables.table import Table
from fuzzycore.formats.text.grammar import FUNCTION_NAMES, LR, NAME, QUOTED, Reading
from fuzzycore.formats.text.printed import BRACKETS, LR_MARK, MARK_END
from fuzzycore.formats.text.statements import RESERVED
from fuzzycore.formats.text.values import read_number
from fuzzycore.model.errors import InputError

_NUMBER = rf"(?P<stem>\\?(?<![^\W\d]){NAME})?(?=.[^)\]]*[,;/(])(?P<number>{BRACKETS})"
_IN_CELLS = re.compile(rf"{_NUMBER}(?P<mark>{LR_MARK}{MARK_END}|_)?")
_IN_TEXT = re.compile(rf"{QUOTED}|(?:#|//|^ *(?i:title) *:).*|{_IN_CELLS.pattern}", re.M)
_THREE_PARTS = re.compile(
    r"\((?:.*[,;]){2}.*|\[(?:.*;){2}.*|\[(?:.*, ){2}.*|\[(?:[^ ;]*,){2}[^ ;]*"
    r"|[^,;]*/[^,;()]*/[^,;]*"
)
"""This matches a number of three parts or more, but not an interval such as [1,5; 2,5]."""
_FUNCTION_OR_PI = re.compile("|".join([*FUNCTION_NAMES, "pi"]))
_CELL_TEXT = re.compile(r"<((\w+:)?(?:si|is|v(?=>[(\[])))>(.*?)</\1>", re.S)
"""In a workbook's XML, this matches the text of each cell and leaves out the formulas."""


def typed_as_lr(typed: str | Table) -> str | Table | None:
    """Return the text or table with every number marked LR, or None if none calls for that."""
    marker = _Marker()
    if isinstance(typed, str):
        typed = marker.marked(typed, _IN_TEXT)
    else:
        lines = tuple((line[0], *map(marker.marked, line[1:])) for line in typed.lines)
        typed = replace(typed, lines=lines)
    return typed if marker.is_needed else None


def file_as_lr(data: bytes, has_cells: bool) -> bytes | None:
    """Return the file with every number marked LR, or None if no number calls for that."""
    marker, out = _Marker(), io.BytesIO()
    with suppress(ValueError, zipfile.BadZipFile):  # A damaged file has its own error already.
        data = gunzip(data) if data.startswith(b"\x1f\x8b") else data
        if has_cells and data.startswith(b"PK\x03\x04"):
            with (
                zipfile.ZipFile(io.BytesIO(data)) as old,
                zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new,
            ):
                for name in old.namelist():
                    part = old.read(name)
                    if re.search(r"(sharedStrings|worksheets/[^/]*)\.xml$", name):
                        part = _CELL_TEXT.sub(marker.marked_xml, part.decode()).encode()
                    new.writestr(name, part)
        else:
            pattern = _IN_CELLS if has_cells else _IN_TEXT
            out.write(marker.marked(decode(data, []), pattern).encode())
        return out.getvalue() if marker.is_needed else None
    return None


class _Marker:
    is_needed = False
    """This becomes true once a number is met that can only be a centre and its spreads."""

    def marked(self, text: str, pattern: re.Pattern[str] = _IN_CELLS) -> str:
        def mark(found: re.Match[str]) -> str:
            number = re.sub(r"\\[td]?frac\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2", found["number"] or "")
            number = re.sub(r"\\(?:[a-z]+|.)|[{}\n]", "", number)
            has_names = re.search(r"[^\W\deE]", _FUNCTION_OR_PI.sub("", number))
            if found["mark"] or has_names or not _THREE_PARTS.fullmatch(number):
                return found[0]
            if _is_index(found["stem"], text):
                return found[0]
            self.is_needed = self.is_needed or (not _reads(number) and _reads(number + LR))
            return found[0] + LR + (" " if text[found.end() : found.end() + 1].isalnum() else "")

        return pattern.sub(mark, text)

    def marked_xml(self, cell: re.Match[str]) -> str:
        text = re.sub("<[^>]*>", "", cell[3])
        if (marked := self.marked(text)) == text:
            return cell[0]
        tag = f"{cell[2] or ''}t"
        inner = marked if cell[1].endswith("v") else f"<{tag}>{marked}</{tag}>"
        return f"<{cell[1]}>{inner}</{cell[1]}>"


def _is_index(stem: str | None, text: str) -> bool:
    """Return whether the brackets after this word belong to a name, as in x(3,2,1)."""
    if not stem or stem[0] == "\\" or stem.lower() in RESERVED:
        return False
    return not re.search(rf"(?<![^\W\d]){stem}(?![\w(\[])", text)


def _reads(number: str) -> bool:
    with suppress(InputError):
        return bool(read_number(Numerals([number], ".").plain(number), Reading()))
    return False
