"""The example problems, as model files."""

from functools import cache
from importlib.resources import files

from fuzzycore.formats.document import Document


@cache
def example(name: str) -> Document:
    return Document.from_text((files(__name__) / f"{name}.flp").read_text(encoding="utf-8"))
