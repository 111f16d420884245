"""Opening a file, or pasted text, of any supported kind."""

import os
import re
import warnings
from dataclasses import dataclass
from pathlib import Path, PurePath

from fuzzycore.formats.decoding import decode, gunzip
from fuzzycore.formats.document import Document
from fuzzycore.formats.mps import read_mps
from fuzzycore.formats.tables.delimited import delimited_sheet
from fuzzycore.formats.tables.sheet import NO_HEADER, Sheet, read_sheet
from fuzzycore.formats.tables.workbook import workbook_sheet
from fuzzycore.formats.workspace import LINK_KEY, Workspace, read_link, read_workspace
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem

_LINK = re.compile(rf"\s*https?://\S*[?&]{LINK_KEY}=([\w-]*)\S*\s*")
_MPS = re.compile(r"^ROWS\s*$", re.M)


@dataclass(frozen=True)
class Opened:
    document: Document | None
    """None for a workspace that holds only settings."""
    notes: list[str]
    """What had to be assumed in reading it."""
    workspace: Workspace | None = None

    @property
    def problem(self) -> Problem:
        if self.document is None:
            raise InputError("the workspace holds no problem; save it from a method's page")
        if self.document.error:
            raise InputError(f"the workspace was saved with a fault: {self.document.error}")
        return self.document.problem


def load(path: str | os.PathLike[str]) -> Problem:
    """The problem in a file of model text, CSV, TSV, XLSX, MPS or LP, or in a workspace.

    Anything that had to be assumed, such as a code page, is issued as a warning.
    """
    opened = open_path(path)
    for note in opened.notes:
        warnings.warn(note, stacklevel=2)
    return opened.problem


def open_path(path: str | os.PathLike[str]) -> Opened:
    try:
        with Path(path).open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}") from None
    return open_bytes(data, Path(path).name)


def open_bytes(data: bytes, name: str = "") -> Opened:
    """The content decides the kind where it can, and the name's ending where it cannot."""
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"the file is too large: the limit is {limits.FILE_BYTES // 10**6} MB")
    suffix = PurePath(name.lower().removesuffix(".gz")).suffix
    data = gunzip(data) if data.startswith(b"\x1f\x8b") else data
    if data.startswith(b"PK\x03\x04"):
        return _from_sheet(workbook_sheet(data), [])
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or a locked workbook; save it as plain .xlsx or CSV")
    notes: list[str] = []
    text = decode(data, notes)
    if not text.strip():
        raise InputError("there is nothing to read: the file is empty")
    link = _LINK.fullmatch(text[: 2 * limits.LINK_CHARACTERS])
    if link or text.lstrip().startswith("{"):
        workspace = read_link(link[1]) if link else read_workspace(text)
        return Opened(workspace.document(), notes, workspace)
    if suffix in (".mps", ".lp") or (suffix != ".flp" and _MPS.search(text)):
        return Opened(Document(read_mps(text, ".lp" if suffix == ".lp" else ".mps")), notes)
    if suffix != ".flp" and (sheet := delimited_sheet(text)):
        return _from_sheet(sheet, notes)
    is_block = (
        not suffix and "\t" in text.strip() and not re.search(r"^\s*(max|min)", text, re.I | re.M)
    )
    if suffix in (".csv", ".tsv", ".xlsx") or is_block:
        raise InputError(NO_HEADER)
    return Opened(Document.from_text(re.sub(r"\r\n?", "\n", text)), notes)


def _from_sheet(sheet: Sheet, notes: list[str]) -> Opened:
    document = Document(*read_sheet(sheet))
    return Opened(document, notes + sheet.notes)
