"""What a caller may say about a file, and what comes back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, get_args

from netbuild.errors import InputError
from netbuild.graph.draft import Draft
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.values import number

Shape = Literal["edges", "nominations", "lists", "matrix", "two-kinds"]
Scale = tuple[tuple[str, float], ...]

# What a column can be. Each is an option of the same name.
NODE_ROLES = ("person", "names", "rejects", "roster", "event")
SINGLE_ROLES = ("weight", "sign", "relation")
ROLES = (*NODE_ROLES, *SINGLE_ROLES, "group", "attributes", "ignore")


@dataclass(frozen=True)
class ReadOptions:
    """None means guess. A column is a name, or a number from 1. `netbuild.read` explains each option."""

    columns: tuple[str | int, ...] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    shape: Shape | None = None
    member: str | None = None
    weight: bool | str | int | None = None  # False for none
    relation: bool | str | int | None = None  # likewise
    separator: tuple[str, ...] | None = None
    missing: tuple[str, ...] | None = None
    sign: bool | str | int | None = None
    person: tuple[str | int, ...] | None = None
    names: tuple[str | int, ...] | None = None
    rejects: tuple[str | int, ...] | None = None
    roster: tuple[str | int, ...] | None = None
    event: tuple[str | int, ...] | None = None
    group: tuple[str | int, ...] | None = None
    attributes: tuple[str | int, ...] | None = None
    ignore: tuple[str | int, ...] | None = None
    scale: Scale | None = None

    def __post_init__(self) -> None:
        if self.shape not in (None, *get_args(Shape)):
            raise InputError(f"The shape must be one of {', '.join(get_args(Shape))}, not {self.shape!r}.")
        for name in ("columns", "separator", "missing", *ROLES):
            if (given := getattr(self, name)) is not None and name not in SINGLE_ROLES:
                values = _several(given)
                object.__setattr__(self, name, tuple(map(str, values)) if name in ("separator", "missing") else values)
        if self.separator is not None and not all(self.separator):
            raise InputError("The separator cannot be empty.")
        if self.scale is not None:
            object.__setattr__(self, "scale", _scale(self.scale))


def _several(given: Any) -> tuple[Any, ...]:
    if given is False:
        return ()
    return tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)


def _scale(given: Any) -> Scale:
    """From the answers in order, or from each answer with its weight.

    >>> _scale(["Never", "Often"]), _scale({"Often": 5})
    ((('Never', 0.0), ('Often', 1.0)), (('Often', 5.0),))
    """
    scale = []
    for place, item in enumerate(given.items() if isinstance(given, Mapping) else _several(given)):
        answer, worth = item if isinstance(item, tuple | list) and len(item) == 2 else (item, place)
        if (weight := number(str(worth))) is None:
            raise InputError(f"On a scale, {quoted(answer)} needs a number, not {quoted(worth)}.")
        scale.append((str(answer).strip(), weight))
    return tuple(scale)


GUESS = ReadOptions()


@dataclass(frozen=True)
class Preview:
    """The top of a table, with what each column was taken for, or the best suggestion.

    roles: one of ROLES for each column.
    grids: the first and last column, from 1, of each run that asks one question about many people.
    scale: the weight of each answer, if they are on a scale.
    """

    column_names: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    header: bool
    roles: tuple[str, ...]
    grids: tuple[tuple[int, int], ...] = ()
    scale: Scale = ()

    def having(self, *roles: str) -> tuple[int, ...]:
        """The columns in these roles, counted from 1."""
        return tuple(column for column, role in enumerate(self.roles, 1) if role in roles)

    @property
    def columns(self) -> tuple[int, ...]:
        return self.having(*NODE_ROLES)


class Way(NamedTuple):
    """One way to read a table: what it makes of the first row, why it fits if it does, and the options for it."""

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
    """The user has to say how to read a table. The first of the `ways`, if any, is what the preview shows."""

    def __init__(
        self, message: str, preview: Preview, members: tuple[str, ...] = (), ways: tuple[Way, ...] = ()
    ) -> None:
        super().__init__(message)
        self.preview = preview
        self.members = members
        self.ways = ways

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.preview, self.members, self.ways)


class UnclearMember(InputError):
    """The user has to say which file of an archive, or which sheet, holds the network."""

    def __init__(self, message: str, members: tuple[str, ...]) -> None:
        super().__init__(message)
        self.members = members

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), (str(self), self.members)
