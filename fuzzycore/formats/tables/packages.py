"""Open the zip archive of an XLSX file, and tell it from other spreadsheets' files."""

import io
import zipfile
from functools import cached_property
from typing import Any

from fuzzycore.formats.decoding import check_unpacked
from fuzzycore.model.errors import InputError

_STRICT_NAMESPACE = b"purl.oclc.org/ooxml/spreadsheetml"
_HEAD = 2_000
"""An XML part declares its namespaces within this many bytes."""


def other_format(kind: str) -> InputError:
    return InputError(
        f"this is {kind}, which cannot be read here. Open it in your spreadsheet program, save it "
        "as an Excel Workbook (.xlsx), and open that copy"
    )


class SharedTexts:
    """Converts each shared text on first use, since most may belong to sheets never read."""

    def __init__(self, archive: zipfile.ZipFile, part: str | None) -> None:
        self._archive, self._part = archive, part
        self._texts: dict[int, str] = {}

    @cached_property
    def _nodes(self) -> list[Any]:
        from openpyxl.xml.functions import fromstring

        return list(fromstring(self._archive.read(self._part))) if self._part else []

    def __getitem__(self, index: int) -> str:
        if index not in self._texts:
            from openpyxl.cell.text import Text

            self._texts[index] = Text.from_tree(self._nodes[index]).content.replace("x005F_", "")
        return self._texts[index]

    def holding(self, word: str) -> set[int]:
        """Return the indices of the texts that hold this lower-case word, in any case."""
        return {k for k, node in enumerate(self._nodes) if word in "".join(node.itertext()).lower()}


def open_package(data: bytes) -> tuple[zipfile.ZipFile, Any, SharedTexts]:
    """Return the archive, openpyxl's workbook with no sheet read yet, and the shared texts."""
    from openpyxl.reader.excel import ExcelReader  # slow to import, and most runs need no workbook
    from openpyxl.xml.constants import SHARED_STRINGS

    archive = zipfile.ZipFile(io.BytesIO(data))
    check_unpacked(sum(part.file_size for part in archive.infolist()), "workbook")
    _refuse_other_formats(archive)
    reader = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    reader.read_manifest()
    part = reader.package.find(SHARED_STRINGS)
    reader.shared_strings = SharedTexts(archive, part and part.PartName[1:])
    reader.read_strings = lambda: None
    reader.read()
    return archive, reader.wb, reader.shared_strings


def _refuse_other_formats(archive: zipfile.ZipFile) -> None:
    parts = set(archive.namelist())
    if {"mimetype", "content.xml"} <= parts:
        raise other_format("an OpenDocument file (.ods)")
    if "xl/workbook.bin" in parts:
        raise other_format("a binary Excel workbook (.xlsb)")
    if "Index/Document.iwa" in parts:
        raise other_format("a Numbers file")
    if "xl/workbook.xml" in parts and _STRICT_NAMESPACE in archive.read("xl/workbook.xml")[:_HEAD]:
        raise other_format("a Strict Open XML spreadsheet")
