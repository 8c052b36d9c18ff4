"""Whether ids count anew in each class, school or respondent's own network."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import combinations
from typing import Literal, NamedTuple

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.sample import Sample, key
from netbuild.sources.files.tables.roles import Columns, Roles
from netbuild.sources.files.values import PLACEHOLDERS

_NUMBERED = re.compile(r"[^\W\d]{0,8}[ _-]?(\d{1,6})(?:\.0)?|([A-Za-z])")


class Restart(NamedTuple):
    columns: Columns
    # Possible: the same ids come back, as they also do when the same people are asked again.
    sureness: Literal["sure", "likely", "possible"]


def number_in(name: str) -> int | None:
    """
    >>> [number_in(name) for name in ("7", "S07", "C", "Ila")]
    [7, 7, 3, None]
    """
    found = _NUMBERED.fullmatch(name)
    return None if not found else int(found[1]) if found[1] else ord(found[2].lower()) - ord("a") + 1


def restart(sample: Sample, roles: Roles) -> Restart | None:
    if roles.has_kinds or len(roles.person) != 1:
        return None
    taken = {*roles.nodes, *roles.relation, *sample.aside}
    free = [c for c in sample.groupings if c not in taken and not headers.is_time(sample[c].title)]
    free = [column for column in free if not headers.is_relation(sample[column].title)]
    owner = sample[roles.person[0]]
    if not free or not owner.values:
        return None
    free.sort(key=lambda column: (not headers.is_group(sample[column].title), len(sample[column].keys)))
    are_numbered = 5 * sum(number_in(name) is not None for name in set(owner.values)) >= 4 * len(owner.keys)
    has_own_rows = sample.own_rows(roles.person[0]) >= 0.95 and (not roles.pair or not sample.titled_ends)
    return (_of_rows if has_own_rows else _of_edges)(sample, roles, free, are_numbered)


def _of_rows(sample: Sample, roles: Roles, free: list[int], are_numbered: bool) -> Restart | None:
    """Everybody has one row, so an id with several is several people, unless they were asked in several waves."""
    waves = [column for column in sample.groupings if headers.is_time(sample[column].title)]

    def distinct(*columns: int) -> int:
        return len(set(zip(*(sample[column].cells for column in (*roles.person, *waves, *columns)), strict=True)))

    most = distinct(*free)
    if most == distinct():
        return None
    choices = (columns for size in (1, 2, 3) for columns in combinations(free[:6], size))
    columns = next((columns for columns in choices if distinct(*columns) >= 0.98 * most > distinct()), None)
    if columns is None:
        return None
    is_titled = all(headers.is_group(sample[column].title) for column in columns)
    if not are_numbered:
        return Restart(columns, "possible") if is_titled else None
    return Restart(tuple(sorted(columns)), "sure" if is_titled else "likely")


def _of_edges(sample: Sample, roles: Roles, free: list[int], are_numbered: bool) -> Restart | None:
    found = {column: sureness for column in free if (sureness := _sureness(sample, roles, column, are_numbered))}
    if sure := tuple(sorted(column for column in found if found[column] == "sure")):
        return Restart(sure, "sure")
    return next((Restart((column,), sureness) for column, sureness in found.items()), None)


def _sureness(
    sample: Sample, roles: Roles, column: int, are_numbered: bool
) -> Literal["sure", "likely", "possible"] | None:
    group = sample[column]
    people: dict[str, set[Hashable]] = defaultdict(set)
    for row in sample.body:
        names = (name for end in roles.nodes for name in roles.listing.split(row.cell(end)))
        people[row.cell(column)].update(key(name) for name in names if name.casefold() not in PLACEHOLDERS)
    uses = Counter(name for names in people.values() for name in names)
    shared = sum(used > 1 for used in uses.values())
    is_personal = headers.is_respondent(group.title)
    if not shared:
        return None
    if not are_numbered or 4 * shared < len(uses):
        return "likely" if is_personal else None
    # When everyone reports on everyone, the respondents are the nodes.
    if is_personal:
        return "likely" if group.keys == set(uses) else "sure"
    numbers = [{number_in(str(name)) or 0 for name in names} for names in people.values() if names]
    first = min(map(min, numbers))
    full = sum(min(ids) <= first + 2 and len(ids) >= max(0.7 * (max(ids) - first + 1), 3) for ids in numbers)
    if 5 * full < 4 * len(numbers):
        return None
    if headers.is_group(group.title):
        return "sure"
    if (group.is_numeric and column > max(roles.nodes)) or not (group.title or group.is_numeric):
        return None  # sorted weights, or relations
    return "likely" if min(map(max, numbers)) < 0.85 * max(map(max, numbers)) else "possible"
