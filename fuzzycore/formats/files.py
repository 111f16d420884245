"""Opening a file of any supported kind."""

import os
from pathlib import Path, PurePath

from fuzzycore.formats.decoding import decode, gunzip
from fuzzycore.formats.mps import read_mps
from fuzzycore.formats.text import parse
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError
from fuzzycore.model.problem import Problem


def load(path: str | os.PathLike[str]) -> Problem:
    """The problem in a file."""
    file = Path(path)
    try:
        with file.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot open {file}: {error.strerror}") from None
    name = PurePath(file.name.lower().removesuffix(".gz"))
    text = decode(gunzip(data) if data.startswith(b"\x1f\x8b") else data)
    return read_mps(text, name.suffix) if name.suffix in (".mps", ".lp") else parse(text)
