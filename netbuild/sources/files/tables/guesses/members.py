"""Rows that list the people of a paper or a meeting, or the clubs of a person."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from netbuild.sources.files import headers
from netbuild.sources.files.tables.evidence.contents import are_lists, holds
from netbuild.sources.files.tables.evidence.listing import Listing, addresses_in, merged, of_full_names, share_of_names
from netbuild.sources.files.tables.evidence.naming import (
    are_sentences,
    in_series,
    listing_of,
    lists_cited_names,
    names_in,
    owner_of,
    series,
    some_cells,
)
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.fit import DOUBTFUL, EVIDENT, LIKELY, Fit
from netbuild.sources.files.tables.roles import Columns, Roles

_BONUS = 4
_AT_MEETINGS = re.compile("organi[sz]|host|chair|attendee|participant|teilnehmer|guest|invitee", re.IGNORECASE)
_TITLES = frozenset({"title", "ti", "subject", "titel", "titre", "título", "titulo", "titolo", "название", "betreff"})


class _People(NamedTuple):
    column: int
    listing: Listing
    score: int


def fits(sample: Sample) -> Iterator[Fit]:
    if sample.titled_ends or not sample.header:
        return
    found = [fit for fit in (_listed_people(sample), _by_titles(sample)) if fit]
    yield from sorted(found, key=lambda fit: -fit.score)[:1]


def _listed_people(sample: Sample) -> Fit | None:
    """Among any number of columns, the one whose cells are lists of people's names."""
    found = [one for c in sample.content if c not in in_series(sample) and (one := _people(sample, c))]

    def rank(people: _People) -> tuple[int, int, int]:
        """Editors are rarer than authors, and of two spellings of the same lists the better has fewer variants."""
        column = sample[people.column]
        filled = round(4 * len(column.values) / len(column.cells))
        return people.score, filled, -people.column

    if not found:
        return None
    best = max(found, key=rank)
    same = [
        other for other in found if rank(other)[:2] == rank(best)[:2] and _sizes(sample, other) == _sizes(sample, best)
    ]
    column, listing, score = min(same, key=lambda people: len(names_in(sample[people.column], people.listing)))
    people: Columns = (column,)
    if _AT_MEETINGS.search(sample[column].title):
        people = tuple(
            c for c in sample.content if _AT_MEETINGS.search(sample[c].title) and _are_alike(sample, c, best)
        )
        listing = merged([listing, *(listing_of(sample, (), other) for other in people)])
    event = event_of(sample, people, listing)
    if not listing and not (event and _is_title(sample[event[0]].title)):
        return None
    why = (
        f"{sample.name(column)} lists people"
        if score > DOUBTFUL + _BONUS
        else f"{sample.name(column)} may list people."
    )
    return Fit("two-kinds", score, why, Roles(people, event=event, listing=listing, by_event=True))


def _people(sample: Sample, column: int) -> _People | None:
    cells, title = some_cells(sample[column]), sample[column].title
    kind = headers.kind_of(title)
    is_titled = (kind == "person" and headers.kind_word(title) != "name") or headers.is_authors_tag(title)
    if not cells or kind in ("role", "thing") or sample[column].is_numeric or are_sentences(sample[column]):
        return None
    listing = listing_of(sample, (), column) if is_titled else of_full_names(cells)
    if listing.addresses:
        return _People(column, listing, EVIDENT + _BONUS)
    if share_of_names(cells, listing) < 0.6:
        return None
    is_cited = lists_cited_names(cells, listing)
    if not listing:
        # Just above a list of contacts.
        return _People(column, listing, LIKELY - 1) if is_titled and is_cited else None
    names = names_in(sample[column], listing)
    if not is_titled and any(5 * len(names & sample[c].keys) > len(names) for c in sample.content if c != column):
        return None  # they have rows of their own, and name each other
    return _People(
        column, listing, EVIDENT + _BONUS if is_titled else EVIDENT - _BONUS if is_cited else DOUBTFUL + _BONUS
    )


def _sizes(sample: Sample, people: _People) -> list[int]:
    return [len(people.listing.split(cell)) for cell in sample[people.column].cells[:10]]


def _are_alike(sample: Sample, column: int, people: _People) -> bool:
    cells = some_cells(sample[column])
    if people.listing.addresses:
        return 2 * sum(map(bool, map(addresses_in, cells))) > len(cells)
    return column == people.column or share_of_names(cells, people.listing) >= 0.6


def _is_title(title: str) -> bool:
    return not _TITLES.isdisjoint(headers.words_of(title))


def event_of(sample: Sample, people: Columns, listing: Listing) -> Columns:
    """The column that best names each row, if any does."""
    listed = [len(listing.split(cell)) for cell in sample[people[0]].cells[:10]]

    def rank(column: int) -> tuple[object, ...]:
        cells, top = sample[column], sample[column].cells[:10]
        kind = headers.kind_of(cells.title)
        is_parallel = max(listed) > 1 and any([cell.count(sign) + 1 for cell in top] == listed for sign in ";|")
        is_phrase = 2 * sum(0 < cell.count(" ") < 40 and not re.search("[;|]", cell) for cell in top) > len(top)
        is_apt = not is_parallel and not holds(cells) and (kind != "person" or headers.kind_word(cells.title) == "name")
        is_title = _is_title(cells.title)
        return (
            is_apt,
            cells.distinct > 0.5,
            is_title,
            is_title and cells.distinct,
            is_phrase,
            kind == "thing",
            not cells.is_numeric,
        )

    others = [c for c in sample.content if c not in people and (sample[c].distinct > 0.5 or _is_title(sample[c].title))]
    return (max(others, key=rank),) if others else ()


def _by_titles(sample: Sample) -> Fit | None:
    """Whatever the names look like: one column of people or of things, and the other kind listed beside it."""
    singles = [[column] for column in sample.content]
    for members in sorted(
        series(sample) + singles, key=lambda group: headers.kind_of(sample[group[0]].title) != "person"
    ):
        first = sample[members[0]]
        kind = headers.kind_of(first.title)
        if kind == "role" or (kind is None and len(sample.content) > 2 and not headers.is_plural(first.title)):
            continue
        if (owner := owner_of(sample, members, "thing" if kind == "person" else "person")) is None:
            continue
        if are_lists(sample[owner].values) and not _is_title(sample[owner].title) and len(members) > 1:
            continue
        listing = listing_of(sample, (owner,), members[0])
        names = names_in(first, listing)
        are_kinds = {kind, headers.kind_of(sample[owner].title)} == {"person", "thing"}
        are_apart = 5 * len(names & sample[owner].keys) < len(names)
        if not (are_kinds if first.is_numeric or sample[owner].is_numeric else are_apart):
            continue
        # Among many columns, a list of keywords or skills needs people to have them, with a row each.
        has_people = are_kinds and sample[owner].distinct > 0.9
        if kind != "person" and len(sample.content) > len(members) + 1 and not has_people:
            continue
        is_series = len(members) > 2 or (
            len(members) == 2 and kind == "thing" and are_kinds and sample[owner].distinct == 1
        )
        if is_series and kind and names - {1}:
            score = EVIDENT - _BONUS
        elif len(members) == 1 and listing:
            # Authors are a paper's point, whereas skills may be a mere attribute beside a manager.
            score = EVIDENT + _BONUS - 1 if are_kinds and kind == "person" else LIKELY - _BONUS
        else:
            continue
        why = f"the names in {sample.names(members)} are not those in {sample.name(owner)}"
        return Fit("two-kinds", score, why, of_owner(sample, owner, tuple(members), listing))
    return None


def of_owner(sample: Sample, owner: int, members: Columns, listing: Listing) -> Roles:
    """The listed ones are the people, unless the titles say otherwise."""
    kinds = [headers.kind_name(sample[column].title) for column in (members[0], owner)]
    if headers.people_first(kinds) == kinds:
        return Roles(members, event=(owner,), listing=listing, by_event=True)
    return Roles((owner,), event=members, listing=listing)
