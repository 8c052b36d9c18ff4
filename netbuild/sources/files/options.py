"""What a caller may say about a file, and what comes back."""

from dataclasses import dataclass
from typing import Any, Literal

from netbuild.errors import InputError
from netbuild.graph.draft import Draft


@dataclass(frozen=True)
class ReadOptions:
    """None means guess. `columns` are names, or numbers from 1; `member` is a file in a zip, or a sheet."""

    columns: tuple[str | int, str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    shape: Literal["edges", "matrix"] | None = None
    member: str | None = None


GUESS = ReadOptions()


@dataclass(frozen=True)
class Preview:
    """The top of a table. `columns`, counted from 1, are the two that were used, or the best suggestion."""

    column_names: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    header: bool
    columns: tuple[int, int] | None


@dataclass(frozen=True)
class Reading:
    """A file as it was understood. The draft's notes say what was guessed and dropped."""

    draft: Draft
    format: str
    preview: Preview | None = None
    members: tuple[str, ...] = ()
    situation: Any = None  # what a saved network holds for the Advice page


class UnclearColumns(InputError):
    """The user has to say which two columns hold the nodes."""

    def __init__(self, message: str, preview: Preview, members: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.preview = preview
        self.members = members

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.preview, self.members)


class UnclearMember(InputError):
    """The user has to say which file of an archive, or which sheet, holds the network."""

    def __init__(self, message: str, members: tuple[str, ...]) -> None:
        super().__init__(message)
        self.members = members

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.members)
