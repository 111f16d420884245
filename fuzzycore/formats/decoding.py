"""From a file's bytes to its text."""

import codecs
import gzip
import io
import zlib

from fuzzycore.model import limits
from fuzzycore.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
WESTERN = "cp1252"
CODE_PAGES = [WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"]
CODE_PAGES += ["cp874", "cp932", "cp949", "cp950", "gbk"]


def check_unpacked(size: int, what: str) -> None:
    if size > limits.UNPACKED_BYTES:
        limit = limits.UNPACKED_BYTES // 10**6
        raise InputError(f"the {what} is too large once unpacked: the limit is {limit} MB")


def gunzip(data: bytes) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error):
        raise InputError("the archive is damaged or cut short") from None
    check_unpacked(len(unpacked), "archive")
    return unpacked


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) // 5:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0" if encoding else _from_code_page(data)
    if "\0" in text:
        raise InputError("this is not a text file, or it is damaged")
    return text.removeprefix("\ufeff").removesuffix("\x1a")


def _from_code_page(data: bytes) -> str:
    return data.decode(WESTERN, errors="replace")
