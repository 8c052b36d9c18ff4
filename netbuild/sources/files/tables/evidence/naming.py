"""Which columns of a row name several others, in a column each or as a list in one cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.contents import are_lists, is_more_than_numbers, may_be_nodes
from netbuild.sources.files.tables.evidence.listing import (
    SEPARATORS,
    WHOLE,
    Listing,
    is_cited_name,
    is_full_name,
    merged,
    of_full_names,
)
from netbuild.sources.files.tables.evidence.rejections import asks_for_rejections
from netbuild.sources.files.tables.evidence.sample import Column, Sample, key, once
from netbuild.sources.files.tables.roles import Columns, Roles
from netbuild.sources.files.values import PLACEHOLDERS

_FIRST_OWNERS = 5
_SAMPLED_CELLS = 300
_LONGEST_CELL = 2000


@once
def series(sample: Sample) -> list[list[int]]:
    """Columns whose titles differ only by a number: Friend 1, Friend 2, …"""
    groups = defaultdict(list)
    for column, title in enumerate(sample.titles):
        if (stem := headers.stem(title)) and column not in sample.aside:
            groups[stem].append(column)
    return [group for group in groups.values() if len(group) > 1]


@once
def in_series(sample: Sample) -> set[int]:
    return {column for group in series(sample) for column in group}


def listing_of(sample: Sample, owner: Columns, column: int) -> Listing:
    """What splits the column's cells into names; nothing if they are single names, as "Voss, Ila" is."""
    if sample.options.separator is not None:
        return Listing(sample.options.separator)
    people, lists = sample.joined(owner) if owner else Column("", [""]), sample[column]
    cells = some_cells(lists)
    if not re.search("[ ;|,\n、，]", "".join(cells)):
        return WHOLE
    if 2 * sum("@" in cell for cell in cells) > len(cells):
        is_listed = any(cell.count("@") > 1 or "<" in cell for cell in cells)
        return Listing((";", "|", "\n"), addresses=True) if is_listed else WHOLE
    if 2 * len(lists.keys & people.keys) <= len(lists.keys) and (by_names := _of_people(lists, cells)):
        return by_names
    return Listing(_signs(people, lists, cells))


def some_cells(column: Column) -> list[str]:
    return [cell[:_LONGEST_CELL] for cell in list(dict.fromkeys(column.values))[:_SAMPLED_CELLS]]


def _of_people(column: Column, cells: Sequence[str]) -> Listing:
    """Places and firms have names of two words too, so the title or the initials have to speak of people."""
    is_titled = headers.kind_of(column.title) in ("person", "role") or headers.is_authors_tag(column.title)
    if not (is_titled or any(re.search(r"\w, \w|\b\w\b", cell) for cell in cells[:5])):
        return WHOLE
    listing = of_full_names(cells)
    return listing if listing and (is_titled or lists_cited_names(cells, listing)) else WHOLE


def lists_cited_names(cells: Sequence[str], listing: Listing) -> bool:
    names = [name for cell in cells for name in listing.split(cell)]
    return 5 * sum(map(is_cited_name, names)) >= 4 * len(names)


def _signs(people: Column, lists: Column, cells: Sequence[str]) -> tuple[str, ...]:
    text = "\0".join(cells)
    spaced = (" ",) if people.is_whole and re.fullmatch(r"[\d\0 ]*", text) else ()
    # What is inside the owners' own names separates nothing.
    signs = [
        s for s in (*SEPARATORS, *spaced) if s in text and 10 * sum(s in v for v in people.values) < len(people.cells)
    ]
    cells = [cell for cell in cells if key(cell) not in people.keys] if signs else []
    plural = headers.is_plural(lists.title)
    known = people.keys | lists.keys

    def hits(tried: tuple[str, ...]) -> int:
        names = [name for cell in cells if len(parts := Listing(tried).split(cell)) > 1 for name in parts]
        found = sum(key(name) in known for name in names)
        return found if 10 * found >= 3 * len(names) and (found > 1 or plural or set(tried) <= {";", "|"}) else 0

    best = max([*((sign,) for sign in signs), tuple(signs)], key=hits)
    if hits(best):
        return best
    return next(((sign,) for sign in signs if _lists_strangers(cells, sign, plural)), ())


def _lists_strangers(cells: Sequence[str], sign: str, plural: bool) -> bool:
    """Whether the parts behave as names, though none has a row or a cell of its own."""
    lists = [Listing((sign,)).split(cell) for cell in cells]
    if sign in ";|\n":
        uses = Counter(name for names in lists for name in set(names))
        return any(len(names) > 1 for names in lists) and (plural or sum(used > 1 for used in uses.values()) > 1)
    # In "Voss, Ila" and "Acme, Inc." each part keeps to its place.
    moves = {names[0] for names in lists if names} & {name for names in lists for name in names[1:]}
    varies = len({len(names) for names in lists}) > 1
    if sign != ",":
        return plural and (varies or len(moves) > 0)
    return (plural and varies) or (10 * len(moves) >= len(lists) and len(moves) > (not plural))


def names_in(column: Column, listing: Listing = WHOLE) -> set[Hashable]:
    names = {key(name) for cell in set(column.values) for name in listing.split(cell)} if listing else column.keys
    return names - PLACEHOLDERS - {0}


@once
def among_owners(sample: Sample) -> Roles | None:
    """The column with a row for each person, and those that name such people."""
    singles = [column for column in may_be_nodes(sample) if column not in in_series(sample)]
    titled = [column for column in singles if headers.kind_of(sample[column].title) == "person"]
    ids = [column for column in singles if headers.is_id(sample[column].title)]
    numbered = [column for column in ids if sample[column].is_whole]  # an export's own keys would crowd them out
    first = singles[: _FIRST_OWNERS if sample.header else 1]
    last = singles[-1:] if sample.header else []
    named = [column for column in singles if all(map(is_full_name, sample[column].cells[:5]))]
    likely = (column for some in (titled, ids, numbered, named) for column in some[:_FIRST_OWNERS])
    owners = sorted({*first, *last, *likely})
    owners = [c for c in owners if c == owners[0] or not headers.refers_to_someone(sample[c].title)]
    owners = [column for column in owners if not asks_for_rejections(sample[column].title)]
    found = filter(None, (_naming(sample, owner) for owner in (*((column,) for column in owners), *sample.name_parts)))
    return max(found, key=lambda one: one[0], default=((), None))[1]


def _naming(sample: Sample, owner: Columns) -> tuple[tuple[int, ...], Roles] | None:
    """The columns that name these people, and how good a reading that is: titles outrank numbers that meet."""
    people = sample.joined(owner)
    if 5 * len(people.values) < 4 * len(people.cells):
        return None
    others = [column for column in may_be_nodes(sample) if column not in owner]
    if (own_rows := max(map(sample.own_rows, owner))) < 0.3:
        # People with many rows, as authors have, name others only where both titles say so.
        is_person = headers.kind_of(people.title) == "person"
        others = [column for column in others if is_person and headers.refers_to_someone(sample[column].title)]
    found = {column: _names_owners(sample, owner, people, column) for column in others}
    members = {column for column, (hits, _) in found.items() if hits}
    for group in sorted(series(sample), key=lambda group: _is_bare(sample, group)):
        may_join = others and not (members and _is_bare(sample, group))
        if members.intersection(group) or (may_join and _is_series_of_ids(sample, owner[0], group)):
            members.update(group)
    if not (hits := sum(max(found[column][0], 1) for column in members if column in found)):
        return None
    is_role = any(headers.refers_to_someone(sample[column].title) for column in members)
    listing = merged(found[column][1] for column in sorted(members & found.keys()))
    rank = is_role, is_more_than_numbers(people) and not are_lists(people.values), own_rows > 0.5, hits
    return rank, Roles(owner, tuple(sorted(members)), listing=listing)


def _is_bare(sample: Sample, group: Sequence[int]) -> bool:
    """U1 and U2 say nothing of themselves, and two columns are too few for their values to say much."""
    return len(group) < 3 and len(headers.stem(sample[group[0]].title)) < 2


def _names_owners(sample: Sample, owner: Columns, people: Column, column: int) -> tuple[int, Listing]:
    """How many of the owners the column names, if that seems to be its purpose."""
    other = sample[column]
    is_role = headers.refers_to_someone(other.title)
    # Ages and grades fall among the ids by chance.
    if not is_role and (people.is_numeric or are_sentences(other)):
        return 0, WHOLE
    listing = listing_of(sample, owner, column)
    # Who comes before the owner is rarely named by them.
    is_survey = people.distinct == 1 and (listing or asks_for_rejections(other.title) or column in in_series(sample))
    if not is_role and column < owner[0] and not is_survey:
        return 0, WHOLE
    names = names_in(other, listing)
    hits = len(names & people.keys)
    is_own = 3 * sum(a == b for a, b in zip(people.cells, other.cells, strict=True)) > len(people.cells)
    is_count = people.is_numeric and headers.is_plural(other.title) and not listing and column + 1 == sample.width
    enough = hits * (5 if is_role and not people.is_numeric else 2) >= len(names)
    return (hits, listing) if enough and not is_own and not is_count else (0, WHOLE)


def are_sentences(column: Column) -> bool:
    """Splitting abstracts in search of names would take longer than all else."""
    top = column.values[:20]
    return 2 * sum(bool(re.search(r"(?:\b[a-z]+ ){4}", cell[:300])) for cell in top) > len(top)


def _is_series_of_ids(sample: Sample, owner: int, group: Sequence[int]) -> bool:
    """Unlike answers on a scale, nominations range over the ids, and a row repeats none."""
    ids = sample[owner].keys
    names = set().union(*(names_in(sample[column]) for column in group))
    # Two such columns beside an id may as well be the ends of numbered edges.
    is_unlike_edges = headers.kind_of(sample[owner].title) == "person" and sample.own_rows(owner) == 1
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
    others = [column for column in sample.content if column not in members and sample.own_rows(column) > 0.5]

    def rank(column: int) -> tuple[bool, ...]:
        title = sample[column].title
        is_id = headers.is_id(title) and sample[members[0]].is_numeric
        return headers.kind_of(title) != kind, headers.is_time(title), not is_id, sample[column].is_numeric

    return min(others, key=rank, default=None)
