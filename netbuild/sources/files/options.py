"""What a caller may say about a file, and what comes back."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from netbuild.errors import InputError
from netbuild.graph.draft import Draft

Shape = Literal["edges", "nominations", "lists", "matrix", "two-kinds"]


@dataclass(frozen=True)
class ReadOptions:
    """None means guess. A column is a name, or a number from 1. `netbuild.read` explains each option."""

    columns: tuple[str | int, ...] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    shape: Shape | None = None
    member: str | None = None
    weight: str | int | None = None  # False for none
    relation: str | int | None = None  # likewise
    separator: tuple[str, ...] | None = None
    missing: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        if self.shape not in (None, *get_args(Shape)):
            raise InputError(f"The shape must be one of {', '.join(get_args(Shape))}, not {self.shape!r}.")
        for name in ("columns", "separator", "missing"):
            if (given := getattr(self, name)) is not None:
                values = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
                object.__setattr__(self, name, tuple(values if name == "columns" else map(str, values)))
        if self.separator is not None and not all(self.separator):
            raise InputError("The separator cannot be empty.")


GUESS = ReadOptions()


@dataclass(frozen=True)
class Preview:
    """The top of a table. `columns`, counted from 1, are those that hold the nodes, or the best suggestion."""

    column_names: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    header: bool
    columns: tuple[int, ...] | None


class Way(NamedTuple):
    """One way to read a table: what it makes of the first row, why it fits, and the options that ask for it."""

    title: str
    sentence: str
    why: str
    options: ReadOptions


@dataclass(frozen=True)
class Reading:
    """A file as it was understood. The draft's notes say what was guessed and dropped."""

    draft: Draft
    format: str
    preview: Preview | None = None
    members: tuple[str, ...] = ()
    situation: Any = None  # what a saved network holds for the Advice page
    ways: tuple[Way, ...] = ()  # of a table: the one taken, then the others


class UnclearColumns(InputError):
    """The user has to say how to read a table. `flag` is the command line's way to answer."""

    def __init__(
        self,
        message: str,
        preview: Preview,
        members: tuple[str, ...] = (),
        ways: tuple[Way, ...] = (),
        flag: str = "--columns A B",
    ) -> None:
        super().__init__(message)
        self.preview = preview
        self.members = members
        self.ways = ways
        self.flag = flag

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.preview, self.members, self.ways, self.flag)


class UnclearMember(InputError):
    """The user has to say which file of an archive, or which sheet, holds the network."""

    def __init__(self, message: str, members: tuple[str, ...]) -> None:
        super().__init__(message)
        self.members = members

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.members)
