"""The errors that a user can cause."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and can be shown as it is."""


class EntryError(InputError):
    """A fault in one objective or row, which a reader can trace to its line or cell."""

    def __init__(self, cause: str, owner: str, column: str | None = None) -> None:
        super().__init__(f"{owner}: {cause}")
        self.cause = cause
        self.owner = owner
        self.column = column
