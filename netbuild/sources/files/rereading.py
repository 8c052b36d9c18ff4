"""From a change that the user makes to a reading, to the options for the next."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from netbuild.sources.files import headers
from netbuild.sources.files.options import NODE_ROLES, ROLES, SINGLE_ROLES, Preview, ReadOptions
from netbuild.sources.files.tables.roles import as_option


def with_roles(options: ReadOptions, preview: Preview, roles: Sequence[str]) -> ReadOptions:
    """`roles` are the preview's, with changes. A role that no change touches is still guessed."""
    changed = [column for column, role in enumerate(roles) if role != preview.roles[column]]
    roles = list(roles)
    for column in changed:
        holders = [other for other, role in enumerate(roles) if role == roles[column] and other not in changed]
        if len(holders) == 1 and _takes_over(roles, column, [preview.column_names[c] for c in (column, *holders)]):
            roles[holders[0]] = "ignore"
    touched = {*NODE_ROLES, *(before[column] for column in changed for before in (preview.roles, roles))}
    touched |= {role for role in ROLES if getattr(options, role) is not None}
    columns = {role: tuple(at for at, own in enumerate(roles, 1) if own == role) for role in touched}
    if "ignore" in columns:
        # The others are only unused, and may yet be taken for a weight or an attribute.
        ignored = {*(options.ignore or ()), *(column + 1 for column in changed)}
        columns["ignore"] = tuple(column for column in columns["ignore"] if column in ignored)
    return replace(options, columns=None, shape=None, **{role: as_option(role, columns[role]) for role in touched})


def _takes_over(roles: Sequence[str], column: int, titles: list[str]) -> bool:
    """Whether the one column that has had this role gives it up."""
    are_alike = headers.are_name_parts(titles) or headers.stem(titles[0]) == headers.stem(titles[1])
    if roles[column] == "person":
        return not are_alike and not {"names", "rejects", "roster"}.isdisjoint(roles)
    return roles[column] in SINGLE_ROLES or (roles[column] == "event" and not are_alike)


def with_option(options: ReadOptions, name: str, value: Any) -> ReadOptions:
    """Roles do not outlast a change to what the columns are."""
    forgotten: dict[str, Any] = {}
    if name in ("member", "delimiter", "shape"):
        forgotten = dict.fromkeys(("columns", "shape", "scale", *ROLES))
    return replace(options, **forgotten | {name: value})
