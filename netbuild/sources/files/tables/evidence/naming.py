"""Which columns of a row name several others, in a column each or as a list in one cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.sample import Column, Sample, key, once
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import PLACEHOLDERS

# In the order of trust: a name is likelier to hold a comma than a semicolon.
SEPARATORS = (";", "|", "\n", " and ", " & ", ",")
_FIRST_OWNERS = 5
_SAMPLED_CELLS = 300

Separators = tuple[str, ...]


class Naming(NamedTuple):
    """`owner` names those in `members`, and if `spills` in all later cells too."""

    owner: int
    members: tuple[int, ...]
    separators: Separators = ()
    spills: bool = False
    relation: int | None = None

    def named(self, row: Row) -> Iterator[tuple[int, str]]:
        """Each name, with the column that it belongs to."""
        last = self.members[-1]
        for column in (*self.members, *range(last + 1, len(row.cells) if self.spills else 0)):
            for name in split(row.cell(column), self.separators):
                yield column if column in self.members else last, name


def split(cell: str, separators: Separators) -> list[str]:
    """
    >>> split("Ann; Bo;", (";",)), split("['Ann', 'Bo']", (",",)), split("Voss, Ila", ())
    (['Ann', 'Bo'], ['Ann', 'Bo'], ['Voss, Ila'])
    """
    if not separators:
        return [cell] if cell else []
    is_literal = cell[:1] + cell[-1:] in ("[]", "{}")
    parts = [cell[1:-1] if is_literal else cell]
    for separator in separators:
        parts = [piece for part in parts for piece in part.split(separator)]
    return [name for part in parts if (name := part.strip().strip("'\"" if is_literal else ""))]


@once
def series(sample: Sample) -> list[list[int]]:
    """Columns whose titles differ only by a number: Friend 1, Friend 2, …"""
    groups = defaultdict(list)
    for column, title in enumerate(sample.titles):
        if stem := headers.stem(title):
            groups[stem].append(column)
    return [group for group in groups.values() if len(group) > 1]


def separators(sample: Sample, owner: int, column: int) -> Separators:
    """What splits the column's cells into names; nothing if they are single names, as "Voss, Ila" is."""
    if sample.options.separator is not None:
        return sample.options.separator
    people, lists = sample[owner], sample[column]
    cells = list(dict.fromkeys(lists.values))[:_SAMPLED_CELLS]
    text = "\0".join(cells)
    spaced = (" ",) if people.is_whole and re.fullmatch(r"[\d\0 ]*", text) else ()
    # What is inside the owners' own names separates nothing.
    signs = [
        s for s in (*SEPARATORS, *spaced) if s in text and 10 * sum(s in v for v in people.values) < len(people.cells)
    ]
    cells = [cell for cell in cells if key(cell) not in people.keys] if signs else []
    plural = headers.is_plural(lists.title)
    known = people.keys | lists.keys

    def hits(tried: Separators) -> int:
        names = [name for cell in cells if len(parts := split(cell, tried)) > 1 for name in parts]
        found = sum(key(name) in known for name in names)
        return found if 10 * found >= 3 * len(names) and (found > 1 or plural or set(tried) <= {";", "|"}) else 0

    best = max([*((sign,) for sign in signs), tuple(signs)], key=hits)
    if hits(best):
        return best
    return next(((sign,) for sign in signs if _lists_strangers(cells, sign, plural)), ())


def _lists_strangers(cells: Sequence[str], sign: str, plural: bool) -> bool:
    """Whether the parts behave as names, though none has a row or a cell of its own."""
    lists = [split(cell, (sign,)) for cell in cells]
    if sign in ";|\n":
        uses = Counter(name for names in lists for name in set(names))
        return any(len(names) > 1 for names in lists) and (plural or sum(used > 1 for used in uses.values()) > 1)
    # In "Voss, Ila" and "Acme, Inc." each part keeps to its place.
    moves = {names[0] for names in lists if names} & {name for names in lists for name in names[1:]}
    varies = len({len(names) for names in lists}) > 1
    if sign != ",":
        return plural and (varies or len(moves) > 0)
    return (plural and varies) or (10 * len(moves) >= len(lists) and len(moves) > (not plural))


def names_in(column: Column, signs: Separators) -> set[Hashable]:
    names = {key(name) for cell in set(column.values) for name in split(cell, signs)} if signs else column.keys
    return names - PLACEHOLDERS - {0}


@once
def among_owners(sample: Sample) -> Naming | None:
    """The column with a row for each person, and those that name such people."""
    in_series = {column for group in series(sample) for column in group}
    singles = [column for column in sample.content if column not in in_series]
    titled = [column for column in singles if headers.kind_of(sample[column].title) == "person"]
    owners = sorted({*singles[: _FIRST_OWNERS if sample.header else 1], *titled[:_FIRST_OWNERS]})
    best, most = None, 0
    for owner in owners:
        people = sample[owner]
        is_role = owner != owners[0] and headers.refers_to_someone(people.title)
        if is_role or 5 * len(people.values) < 4 * len(people.cells) or people.distinct < 0.3:
            continue
        found = {column: _names_owners(sample, owner, column) for column in sample.content if column != owner}
        members = {column for column, (hits, _) in found.items() if hits}
        for group in series(sample):
            if members.intersection(group) or _is_series_of_ids(sample, owner, group):
                members.update(group)
        hits = sum(max(found[column][0], 1) for column in members if column in found)
        if hits > most:
            signs = dict.fromkeys(sign for column in sorted(members & found.keys()) for sign in found[column][1])
            best, most = Naming(owner, tuple(sorted(members)), tuple(signs)), hits
    return best


def _names_owners(sample: Sample, owner: int, column: int) -> tuple[int, Separators]:
    """How many of the owners the column names, if that seems to be its purpose."""
    people, other = sample[owner], sample[column]
    is_role = headers.refers_to_someone(other.title)
    # Ages and grades fall among the ids by chance, and who comes before the owner is rarely named by them.
    if not is_role and (people.is_numeric or column < owner):
        return 0, ()
    signs = separators(sample, owner, column)
    names = names_in(other, signs)
    hits = len(names & people.keys)
    is_own = 3 * sum(a == b for a, b in zip(people.cells, other.cells, strict=True)) > len(people.cells)
    is_count = people.is_numeric and headers.is_plural(other.title) and not signs and column + 1 == sample.width
    enough = hits * (5 if is_role and not people.is_numeric else 2) >= len(names)
    return (hits, signs) if enough and not is_own and not is_count else (0, ())


def _is_series_of_ids(sample: Sample, owner: int, group: Sequence[int]) -> bool:
    """Unlike answers on a scale, nominations range over the ids, and a row repeats none."""
    ids = sample[owner].keys
    names = set().union(*(names_in(sample[column], ()) for column in group))
    # Two such columns beside an id may as well be the ends of numbered edges.
    is_unlike_edges = headers.kind_of(sample[owner].title) == "person" and sample[owner].distinct == 1
    if (
        (len(group) < 3 and not is_unlike_edges)
        or not sample[owner].is_whole
        or 2 * len(names & ids) <= max(len(ids), len(names))
    ):
        return False
    rows = [[cell for c in (owner, *group) if (cell := row.cell(c)).isdigit() and cell != "0"] for row in sample.body]
    return 10 * sum(len(set(cells)) < len(cells) for cells in rows) <= len(rows)


def owner_of(sample: Sample, members: Sequence[int], kind: str) -> int | None:
    """Where the names do not show whose row it is: a column titled as that kind, or else the first that could be."""
    others = [column for column in sample.content if column not in members and sample[column].distinct > 0.5]

    def rank(column: int) -> tuple[bool, ...]:
        title = sample[column].title
        return headers.kind_of(title) != kind, headers.is_time(title), sample[column].is_numeric

    return min(others, key=rank, default=None)
