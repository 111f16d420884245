"""Pack what the browser keeps for a visitor: the work on show, then any that was set aside."""

import base64
import binascii
import zlib
from collections.abc import Sequence

from fuzzycore.formats.workspace import Workspace, read_workspace
from fuzzycore.model import limits
from fuzzycore.model.errors import InputError

KEPT_KEY = "k"
"""This key in the page's address names the browser's entry."""


def packed(workspace: Workspace) -> str:
    return base64.b64encode(zlib.compress(workspace.model_dump_json().encode(), 1)).decode()


def entry(parts: Sequence[str]) -> str:
    """Join packed workspaces into one entry. Each has its own format number, so this has none."""
    return " ".join(parts)


def read_entry(text: str) -> list[Workspace]:
    workspaces, room = [], limits.UNPACKED_BYTES
    for part in text.split():
        unpacker = zlib.decompressobj()
        try:
            plain = unpacker.decompress(base64.b64decode(part), max(room, 1))
        except (binascii.Error, ValueError, zlib.error):
            plain = b""
        if not unpacker.eof:
            raise InputError("it is damaged, or too large")
        room -= len(plain)
        workspaces.append(read_workspace(plain))
    return workspaces
