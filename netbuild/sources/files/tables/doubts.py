"""Judge a reading by the network that it gives: signs that the columns were taken for what they are not."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple

from netbuild.sources.files import headers
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.tables.evidence import contents
from netbuild.sources.files.tables.evidence.ends import subject
from netbuild.sources.files.tables.evidence.grids import asked_about, name_key
from netbuild.sources.files.tables.evidence.groups import number_in, restart
from netbuild.sources.files.tables.evidence.listing import Listing, share_of_names
from netbuild.sources.files.tables.evidence.naming import among_owners, are_sentences, listing_of, names_in, some_cells
from netbuild.sources.files.tables.evidence.sample import Column, Sample, key
from netbuild.sources.files.tables.roles import Roles
from netbuild.wording import count, listing

_HANDFUL = 6  # nodes
_HUNDREDS = 200  # rows
_LEAST_ROWS = 8  # for a pattern to mean anything


class Doubt(NamedTuple):
    cause: str
    is_grave: bool  # a question, not a warning
    remedy: Roles | None = None


def doubts(sample: Sample, roles: Roles) -> list[Doubt]:
    """The user's own choice of columns is not doubted, but who is who in them may be."""
    found = [] if "group" in sample.given or roles.group else list(_ids_of_several(sample, roles))
    if not sample.has_chosen_nodes and not sample.konect and not sample.declared_edges:
        has_choice = len(sample.content) > 2
        found += [Doubt(cause, has_choice) for cause in islice(_no_nodes(sample, roles), 1)]
        thin = islice(_thin(sample, roles), 1)
        found += [Doubt(cause, has_choice and not _is_vouched_for(sample, roles)) for cause in thin]
        found += islice(chain(_unused_people(sample, roles), _strangers(sample, roles)), 1)
    return found


def matrix_doubts(sample: Sample, roles: Roles) -> list[Doubt]:
    """A few columns of True and False pass for a matrix, though the ties may stand beside them."""
    if sample.has_chosen_nodes:
        return []
    naming = among_owners(sample)
    unused = [column for column in naming.members if column not in roles.nodes] if naming else []
    causes = [f"{sample.name(column)} names people, and was not used." for column in unused]
    causes += [f"{sample.name(column)} lists people." for column in sample.content if _lists_people(sample, column)]
    return [Doubt(cause, True) for cause in causes[:1]]


def _lists_people(sample: Sample, column: int) -> bool:
    cells = sample[column]
    if headers.kind_of(cells.title) != "person" and not headers.is_authors_tag(cells.title):
        return False
    return _splits_into_names(cells, listing_of(sample, (), column))


def _splits_into_names(cells: Column, split: Listing) -> bool:
    return bool(split) and share_of_names(some_cells(cells), split) > 0.6


def _is_vouched_for(sample: Sample, roles: Roles) -> bool:
    titles = [sample[column].title for column in roles.nodes]
    is_titled = all(
        headers.vouches_for_nodes(sample[c].title) for c in (roles.person if roles.by_event else roles.nodes)
    )
    return bool(is_titled or roles.roster or headers.node_pairs(titles) or headers.mail_part(titles[0]))


def _names(sample: Sample, roles: Roles, column: int) -> Column:
    cells = sample[column]
    if column not in roles.members or not roles.listing:
        return cells
    return Column(cells.title, [name for cell in cells.values[:300] for name in roles.listing.split(cell)] or [""])


def _no_nodes(sample: Sample, roles: Roles) -> Iterator[str]:
    others = [names_in(sample[column], roles.listing) for column in roles.nodes[:30]]
    for place, column in enumerate(roles.nodes[:30]):
        if column in roles.roster or (roles.by_event and column in roles.event):
            continue
        names = _names(sample, roles, column)
        what = contents.holds(names)
        if not what and column not in roles.event and contents.are_lists(list(dict.fromkeys(names.values))):
            what = "whole lists"
        if not what and not headers.vouches_for_nodes(names.title):
            what = contents.may_hold(names)
            # A few hubs and a rare third choice are still among the people of the other columns.
            is_among = any(len(keys) > _HANDFUL and keys & names.keys for keys in others[:place] + others[place + 1 :])
            is_titled = headers.node_pairs([sample[end].title for end in roles.nodes])
            if (what == contents.FEW_CODES and (is_among or not sample.header)) or (is_titled and what != "years"):
                what = ""
        if what:
            examples = listing([quoted(name) for name in list(dict.fromkeys(names.values))[:2]])
            yield f"The names in {sample.name(column)}, such as {examples}, look like {what}."


def _thin(sample: Sample, roles: Roles) -> Iterator[str]:
    """Networks that real ties would hardly give."""
    if roles.roster or len(sample.body) < _LEAST_ROWS:
        return
    rows, is_vouched_for = len(sample.body), _is_vouched_for(sample, roles)
    nodes = len(set().union(*(names_in(sample[column], roles.listing) for column in roles.nodes)))
    is_many = rows >= _HUNDREDS and not sample.table.is_longer_than_sample if is_vouched_for else rows >= nodes**2
    if nodes <= _HANDFUL and is_many and not roles.group:
        yield f"{rows:,} rows give only {count(nodes, 'person')}."
    if not roles.pair or not sample.header:
        return
    first, second = (sample[end] for end in roles.pair)
    both = sample.names(roles.pair)
    if not roles.zero_denies and _counts_within(first, second):
        yield f"{sample.names(roles.members)} counts from 1 anew for each {sample.names(roles.owner)}."
    if roles.event and not roles.by_event and first.distinct == 1:
        yield (
            f"Each of {sample.names(roles.owner)} has one row, so nobody links one {sample.names(roles.members)} to "
            "another. A table that only describes people goes beside their ties, as the node table."
        )
    if roles.pair in sample.name_parts:
        yield f"{both} seem to be parts of one name."
    if is_vouched_for:
        return
    if roles.has_kinds or first.keys.isdisjoint(second.keys):
        if max(first.distinct, second.distinct) > 0.95 and len(sample.content) > 2:
            yield f"No name is in both {both}, and one of them has each name once: the other seems to describe it."
        return
    # Two measures of one thing are equal as often as chance has it, whereas nobody is their own friend.
    loops = sample.loops(*roles.pair)
    uses = Counter(second.values)
    by_chance = sum(uses[value] for value in first.values) / rows
    if loops > 1 and 3 * loops > by_chance and not roles.blank_denies:
        yield f"{both} are equal in {count(loops, 'row')}, as two {'counts' if first.is_numeric else 'codes'} would be."
    elif first.is_numeric and len(sample.content) > 3 and by_chance < 3 and not sample.overlap(*roles.pair) > 0.6:
        yield f"Nothing but some shared numbers says that {both} hold people."


def _counts_within(owner: Column, member: Column) -> bool:
    """As the contacts of respondents 1, 2 and 3 are each numbered 1, 2, 3."""
    named = defaultdict(list)
    for who, name in zip(owner.cells, member.cells, strict=True):
        named[who].append(name)
    counting = sum(len(own) > 1 and all(number_in(n) == at for at, n in enumerate(own, 1)) for own in named.values())
    return counting > 2 and 10 * counting >= 7 * len(named)


def _unused_people(sample: Sample, roles: Roles) -> Iterator[Doubt]:
    taken, is_vouched_for = {*roles.nodes, *roles.weight, *roles.relation, *roles.group}, _is_vouched_for(sample, roles)
    free = [column for column in sample.content if column not in taken and not roles.spills and sample[column].values]
    if not free:
        return
    listed = roles.person if roles.has_kinds else [column for column in roles.nodes if column not in roles.roster]
    people = set().union(*(names_in(sample[column], roles.listing) for column in listed))
    has_people = roles.roster or any(headers.kind_of(sample[c].title) in ("person", "role") for c in roles.nodes)
    for column in free:
        cells, title = sample[column], sample[column].title
        is_role, stem = headers.refers_to_someone(title), headers.stem(title)
        # Numbers that are ids are no mere chance where the rows tie no person to another, or in the rest of a series.
        may_be_ids = roles.has_kinds and cells.keys <= people and column in contents.may_be_nodes(sample)
        may_be_ids |= bool(roles.pair) and {headers.stem(sample[c].title) for c in roles.nodes} == {stem} != {""}
        if contents.holds(cells) or (cells.is_numeric and not (is_role or may_be_ids)) or are_sentences(cells):
            continue
        split = listing_of(sample, roles.person, column)
        names = names_in(cells, split)
        is_person = headers.kind_of(title) == "person"
        is_titled = is_role or is_person or (headers.mail_part(title) and not title.isupper())
        is_listed = _splits_into_names(cells, split)
        is_plain = not (cells.is_numeric or column in roles.attributes or _is_sided(sample, column))
        fewer = min(len(names), len(people)) if roles.has_kinds else len(names)
        if 2 * len(names & people) > max(fewer, 2) and not _repeats_its_row(sample, roles, column):
            more = replace(roles, names=tuple(sorted((*roles.names, column))), attributes=())
            cause = f"{sample.name(column)} names the same people, and was not used."
            yield Doubt(cause, not is_vouched_for, None if roles.has_kinds else more)
        elif is_titled and is_plain and not is_vouched_for:
            yield Doubt(f"{sample.name(column)} seems to hold people, and was not used.", True)
        elif is_titled and is_listed and roles.event and not roles.by_event:
            yield Doubt(f"{sample.name(column)} lists people, and was not used.", True)
        elif is_person and not (has_people or sample.titled_ends or cells.is_numeric) and cells.distinct < 0.5:
            yield Doubt(f"{sample.name(column)} seems to hold people, and was not used.", False)


def _is_sided(sample: Sample, column: int) -> bool:
    return any(column in pair for pair in headers.twin_pairs(sample.titles))


def _repeats_its_row(sample: Sample, roles: Roles, column: int) -> bool:
    """As a winner, a first author and a second spelling do."""
    rows = [row for row in sample.body[:100] if row.cell(column)]

    def names(cell: str) -> set[Hashable]:
        return {key(name) for name in (cell, *roles.listing.split(cell))}

    repeats = sum(any(names(row.cell(column)) & names(row.cell(other)) for other in roles.nodes) for row in rows)
    return 2 * repeats >= len(rows)


def _strangers(sample: Sample, roles: Roles) -> Iterator[Doubt]:
    """Those who answer and those who are named should be the same people."""
    owners = sample.joined(roles.person)
    if roles.roster:
        asked = {name_key(name) for _, name in asked_about(sample, roles.roster, roles.person).values()}
        if asked.isdisjoint(map(name_key, owners.cells)):
            cause = "The titles name people, but no column says which of them answered"
            yield Doubt(f"{cause}: not {sample.names(roles.person)}.", True)
    elif sample.header and not roles.has_kinds and len(sample.body) >= _LEAST_ROWS and owners.distinct > 0.9:
        named = set().union(*(names_in(sample[column], roles.listing) for column in roles.members))
        if named.isdisjoint(owners.keys) and not sample.titled_ends:
            yield Doubt(
                f"Nobody in {sample.names(roles.members)} has a row in {sample.names(roles.person)}. If these are the "
                "same people spelled in two ways, each now counts twice.",
                False,
            )


def _ids_of_several(sample: Sample, roles: Roles) -> Iterator[Doubt]:
    if found := restart(sample, roles):
        cause = (
            f"The same ids come back in each {sample.names(found.columns)}. If they are other people there, "
            "give it the role of a group."
        )
        is_grave = found.sureness == "likely" and not sample.has_chosen_nodes
        yield Doubt(cause, is_grave, replace(roles, group=found.columns))
    else:
        yield from _two_in_one(sample, roles)


def _two_in_one(sample: Sample, roles: Roles) -> Iterator[Doubt]:
    """An id whose rows disagree about who it is."""
    if roles.by_event or len(roles.owner) != 1:
        return
    titles = {column: sample[column].title for column in sample.content if column not in roles.nodes}
    owner = roles.owner[0]
    described = [(column, owner, title) for column, title in titles.items() if column in roles.attributes]
    if ends := roles.pair:
        described = [(column, ends[side], name) for column, side, name in sample.sided(ends, titles)]
        if subject(sample, ends) is None and headers.is_id(sample[owner].title) and not described:
            described = [(c, owner, title) for c, title in titles.items() if headers.kind_word(title) == "name"][:1]
    said: dict[tuple[str, str], dict[Hashable, str]] = defaultdict(dict)
    for column, end, name in described:
        if headers.tells_who(name):
            for node, value in zip(sample[end].cells, sample[column].cells, strict=True):
                if node and value:
                    said[node, name if not roles.has_kinds else f"{end} {name}"].setdefault(name_key(value), value)
    split = [(node, list(values.values())) for (node, _), values in said.items() if len(values) > 1]
    if split and 50 * len(split) > len(said):
        node, values = split[0]
        yield Doubt(
            f"The rows disagree about who {quoted(node)} is: {listing([quoted(value) for value in values], 3, 'or')}. "
            "If ids count anew in some column, give it the role of a group.",
            False,
        )
