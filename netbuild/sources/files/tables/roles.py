"""What each column of a table is. Every guess ends in this, the user may say it instead, and one reader follows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from netbuild.sources.files.options import NODE_ROLES, ROLES, SINGLE_ROLES
from netbuild.sources.files.tables.evidence.listing import WHOLE, Listing
from netbuild.sources.files.tables.evidence.scales import Worth

TWO_KINDS = "People and what they share"

Columns = tuple[int, ...]


@dataclass(frozen=True)
class Roles:
    """Columns count from 0. Each row has an owner, who is tied to its members."""

    person: Columns = ()
    names: Columns = ()
    rejects: Columns = ()
    roster: Columns = ()  # each title is a person, and the cells below are answers about them
    event: Columns = ()
    weight: Columns = ()
    sign: Columns = ()
    relation: Columns = ()
    group: Columns = ()  # ids count within it
    attributes: Columns = ()

    listing: Listing = WHOLE  # how the members' cells split into names
    spills: bool = False  # the last of the members goes on to the row's end
    by_event: bool = False  # the event is the owner; without a column for it, the row is the event
    if_apart: bool = False  # there are two kinds only if no name turns out to be in both columns
    zero_denies: bool = False  # a weight of 0 is no tie
    blank_denies: bool = False  # and so is none
    scales: Mapping[int, Worth] = field(default_factory=dict)  # of the columns whose cells are answers

    @property
    def has_kinds(self) -> bool:
        return self.by_event or bool(self.event)

    @property
    def owner(self) -> Columns:
        """Several columns make one name, as first and last name do."""
        return self.event if self.by_event else self.person

    @property
    def members(self) -> Columns:
        if self.by_event:
            return self.person
        return self.event or tuple(sorted((*self.names, *self.rejects, *self.roster)))

    @property
    def nodes(self) -> Columns:
        return (*self.owner, *self.members)

    @property
    def is_complete(self) -> bool:
        return bool(self.person and self.members)

    @property
    def pair(self) -> tuple[int, int] | None:
        """The two columns, if each row is one edge between their cells."""
        is_pair = len(self.owner) == len(self.members) == 1 and not (self.roster or self.listing or self.spills)
        return (self.owner[0], self.members[0]) if is_pair else None

    @property
    def title(self) -> str:
        if self.has_kinds:
            return TWO_KINDS
        if self.roster:
            return "A roster"
        return "Pairs" if self.pair else "Lists of names" if self.listing else "Nominations"

    @property
    def of_column(self) -> dict[int, str]:
        """The role of each column that has one."""
        return {column: role for role in reversed(ROLES[:-1]) for column in getattr(self, role)}

    def having(self, roles: Mapping[str, Any]) -> "Roles":
        return replace(self, **roles)

    def options(self) -> dict[str, Any]:
        """What says who the nodes are, and which rows are ties."""
        said = [*NODE_ROLES, *(["group"] if self.group else []), *(["weight"] if self.zero_denies else [])]
        options = {role: as_option(role, tuple(column + 1 for column in getattr(self, role))) for role in said}
        return options | {"columns": None, "shape": None}


def as_option(role: str, columns: Columns) -> Any:
    if role not in SINGLE_ROLES:
        return columns
    return columns[0] if columns else False
