"""The example problems, as model files."""

from functools import cache
from importlib.resources import files

from fuzzycore.formats.document import Document


@cache
def example(name: str) -> Document:
    return Document.from_text((files(__name__) / f"{name}.flp").read_text(encoding="utf-8"))


def example_names() -> list[str]:
    found = (file.name for file in files(__name__).iterdir())
    return sorted(name.removesuffix(".flp") for name in found if name.endswith(".flp"))
