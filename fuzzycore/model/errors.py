"""The errors that a user can cause."""

from typing import Any


class InputError(ValueError):
    """Bad input. The message names the place and the cause, and can be shown as it is."""

    def __reduce__(self) -> tuple[Any, ...]:
        """So that it comes back from a worker whole, whatever a subclass's arguments are."""
        return _rebuilt, (type(self), self.args), self.__dict__


def _rebuilt(kind: type[InputError], args: tuple[Any, ...]) -> InputError:
    return kind.__new__(kind, *args)


class EntryError(InputError):
    """A fault in one objective or row, which a reader can trace to its line or cell."""

    def __init__(self, cause: str, owner: str, column: str | None = None) -> None:
        super().__init__(f"{owner}: {cause}")
        self.cause = cause
        self.owner = owner
        self.column = column
