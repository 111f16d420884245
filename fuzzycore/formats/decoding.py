"""Turn a file's bytes into its text."""

import codecs
import gzip
import io
import re
import zlib

from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LATIN_PAGES = ["cp1252", "cp1250"]
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "cp949", "gbk", "cp950"]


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


def decode(data: bytes, notes: list[str]) -> str:
    """Return the file's text, and add to `notes` any guess that could change a name."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) // 8:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        lenient = data.decode("utf-8", errors="replace")
        sound, damaged = len(re.findall("[\x80-\ufffc]", lenient)), lenient.count("\ufffd")
        if not encoding and sound >= 2 * damaged:
            line = data.count(b"\n", 0, error.start) + 1
            cause = "the file is UTF-8, but a byte here is damaged"
            raise InputError(f"line {line}: {cause}") from None
        text = "\0" if encoding else _from_code_page(data, notes)
    text = text.lstrip("\ufeff").rstrip("\x1a\0") or text
    if "\0" in text:
        raise InputError("this is not a text file, or it is damaged")
    return text


def _from_code_page(data: bytes, notes: list[str]) -> str:
    """Decode by a guessed code page. The file does not name it, and only names depend on it."""
    words = re.findall(rb"[A-Za-z]{0,40}[\x80-\xff][\x40-\xff]*", data[:200_000])
    sample = b" ".join(word for word in words if len(word) > 1)
    # Other scripts fill whole words with high bytes; Latin ones scatter them.
    is_latin = 2 * sum(byte > 127 for byte in sample) <= len(sample.replace(b" ", b""))
    is_latin |= not re.search(rb"[\x80-\xff].?[\x80-\xff]", sample)
    from charset_normalizer import from_bytes  # slow to import, and most files are UTF-8

    if not is_latin:
        guesses = [*(m.encoding for m in from_bytes(sample, cp_isolation=_OTHER_PAGES)), "cp1251"]
    elif re.search(rb"[A-Za-z][\xb3\xb9\xbf\x9f\xa5\xbe]|[\xa3\xb3\xaf][a-z]", sample):
        guesses = ["cp1250"]  # signs in the Western page, but letters in the Central European one
    else:
        guesses = []
    for page in (*guesses, *_LATIN_PAGES, "latin-1"):
        try:
            text = data.decode(page)
        except UnicodeDecodeError:
            continue
        break
    if letters := re.search(r"\b\w{0,40}[^\W\x00-\x7f²³¹]\w*", text[:200_000]):
        notes.append(
            f"The file is not UTF-8, so it was read as the code page {page}. "
            f"If the name {quoted(letters[0])} looks wrong, save it as UTF-8."
        )
    return text
