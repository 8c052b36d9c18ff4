"""Read a table by the roles of its columns."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.details import NO_TYPE, Edges
from netbuild.graph.signs import is_negative
from netbuild.kernels.compiling import Array
from netbuild.sources.files import headers
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.tables import cells as columns
from netbuild.sources.files.tables.cells import NEXT_CELL, OWNER, Cells
from netbuild.sources.files.tables.evidence.ends import subject
from netbuild.sources.files.tables.evidence.grids import asked_about, spelling
from netbuild.sources.files.tables.evidence.rejections import asks_for_rejections
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.tables.evidence.scales import Worth
from netbuild.sources.files.tables.links import Attribute, Links, to_graph
from netbuild.sources.files.tables.roles import Roles
from netbuild.sources.files.unpacking.table import Coded, Coder
from netbuild.sources.files.values import ERRORS, entry_value, missing_rows
from netbuild.wording import Caution, count, listing

_NEUTRAL = ("0", "0.0", "neutral")


def read(sample: Sample, roles: Roles) -> RawGraph:
    way = _direction_column(sample, roles)
    others = [*roles.weight, *roles.sign, *roles.relation, *roles.group, *roles.attributes, *way]
    notes: list[str] = []
    if ends := roles.pair:
        cells = columns.of_pairs(sample, ends, list(dict.fromkeys(others)), notes)
        links = _pairs(sample, roles, cells, ends)
    else:
        cells = columns.of_lists(sample, roles, others, notes)
        links = _lists(sample, roles, cells, notes)
    links.notes = notes
    for column in roles.weight:
        _weigh(sample, roles, links, column, cells[column])
    for column in roles.sign:
        _sign(sample, links, column, cells[column])
    for column in roles.relation:
        _type(links, cells[column])
    for column in way:
        both_ways = cells[column].where(lambda text: text.casefold() in ("undirected", "mutual"))
        links.edges = replace(links.edges, one_way=~links.each(both_ways))
    links.groups = [Attribute(sample.title(column), cells[column]) for column in roles.group]
    links.attributes = [Attribute(title, cells[column], side) for column, side, title in _described(sample, roles)]

    graph = to_graph(sample, links, _format(sample, roles), _kinds(sample, roles, links))
    if graph.directed is None:
        graph.directed = _is_directed(sample, roles)
    return graph


def _format(sample: Sample, roles: Roles) -> str:
    if sample.konect:
        return "KONECT edge list"
    if sample.declared_edges:
        return "SNAP edge list"
    name = "Table of ties" if roles.pair else "Lists of members" if roles.has_kinds else roles.title
    return f"{name}, {sample.table.format}"


def _pairs(sample: Sample, roles: Roles, cells: Cells, ends: tuple[int, int]) -> Links:
    edges = Edges(cells[OWNER].places, cells[ends[1]].places)
    links = Links(cells[OWNER].texts, replace(edges, rejected=np.ones(len(edges), bool)) if roles.rejects else edges)
    titles = [sample[end].title for end in ends]
    if (person := subject(sample, ends)) is not None:
        rest = [column for column in sample.content if column not in (*ends, *roles.weight, *roles.relation)]
        is_staff = any(map(headers.is_superior, titles)) or not all(sample[column].is_numeric for column in rest)
        links.rows, links.by_target = "answers" if is_staff else "people", person == ends[1]
    elif headers.refers_to_someone(titles[1]) and headers.kind_of(titles[0]) == "person":
        links.rows = "people"
    return links


def names_in(roles: Roles, cell: str) -> list[str]:
    return [name for part in cell.split(NEXT_CELL) for name in roles.listing.split(part)]


def _lists(sample: Sample, roles: Roles, cells: Cells, notes: list[str]) -> Links:
    """Each row's owner, with every name in its members' cells. Where the questions differ, each is a type of tie."""
    known = {"": 0}

    def places(texts: Iterable[str]) -> list[int]:
        return [known.setdefault(text, len(known)) for text in texts]

    asked = asked_about(sample, roles.roster, roles.person)
    owners = _events_apart(roles, cells, notes) if roles.by_event else cells[OWNER]
    spelled = spelling([name for _, name in asked.values()], owners.texts, notes) if asked else owners.texts
    sources = np.array(places(spelled), np.uint32)[owners.places]
    questions = {c: asked[c][0] if c in asked else headers.without_number(sample[c].title) for c in roles.members}
    has_types = len({question.casefold() for question in questions.values() if question}) > 1
    has_types &= sample.options.relation is not False and not roles.by_event

    # Those who name nobody, and those whom nobody names, are there all the same.
    everyone = np.array(places(name for _, name in asked.values()), np.uint32)
    parts = [Edges(sources, np.zeros_like(sources)), Edges(np.zeros_like(everyone), everyone)]
    lines = [np.arange(len(sources)), np.zeros(len(everyone), int)]
    for column in roles.members:
        if column in asked:
            weights = _on_scale(roles.scales[column], cells[column])
            rows = np.flatnonzero(np.nan_to_num(weights) * (sources != known[asked[column][1]]))
            part = Edges(sources[rows], np.full(len(rows), known[asked[column][1]], np.uint32), weights[rows])
        else:
            rows, targets = _spread(cells[column], lambda cell: places(names_in(roles, cell)), sum(map(len, parts)))
            part = Edges(sources[rows], targets)
        if has_types and questions[column]:
            part = replace(part, types=np.zeros(len(rows), np.int32), names=(questions[column],))
        if column in roles.rejects or (column in asked and asks_for_rejections(questions[column])):
            part = replace(part, rejected=np.ones(len(rows), bool))
        parts.append(part)
        lines.append(rows)
    notes += _scale_notes(roles)
    is_even = sample.header or len({len(row.cells) for row in sample.body}) == 1
    edges = replace(Edges.chained(parts), weight_name="answer" if asked else "weight")
    return Links(list(known), edges, np.concatenate(lines), "answers" if is_even and not asked else "people")


def _spread(cells: Coded, places_in: Callable[[str], list[int]], listed: int) -> tuple[Array, Array]:
    """The row and the place of each name in a column. Each distinct cell is split once."""
    lists = list(map(places_in, cells.texts))
    sizes = np.array(list(map(len, lists)))
    per_row = sizes[cells.places]
    check_listed_edges(listed + int(per_row.sum()))
    rows = np.repeat(np.arange(len(per_row)), per_row)
    within = np.arange(len(rows)) - (np.cumsum(per_row) - per_row)[rows]
    starts = (np.cumsum(sizes) - sizes)[cells.places]
    return rows, np.fromiter(chain.from_iterable(lists), np.uint32)[starts[rows] + within]


def _events_apart(roles: Roles, cells: Cells, notes: list[str]) -> Coded:
    """Where a row lists everyone at an event, two editorials by different people are two events."""
    events = cells[OWNER]
    if len(events.texts) == len(events.places) or not roles.attributes:
        return events
    seen: dict[int, dict[tuple[int, ...], int]] = {}
    apart = Coder()
    for event, *people in zip(*(cells[column].places.tolist() for column in (OWNER, *roles.members)), strict=True):
        lists = seen.setdefault(event, {})
        number = lists.setdefault(tuple(people), len(lists) + 1)
        apart.add(events.texts[event] + (f" ({number})" if number > 1 else ""))
    if shared := [events.texts[event] for event, lists in seen.items() if len(lists) > 1]:
        more = sum(map(len, seen.values())) - len(seen)
        notes.append(f"Numbered {count(more, 'row')} with other people under one name, as in {quoted(shared[0])} (2).")
    return apart.coded()


def _on_scale(scale: Worth, cells: Coded) -> Array:
    return np.array([scale.of(text) for text in cells.texts], float)[cells.places]


def _scale_notes(roles: Roles) -> list[str]:
    notes: dict[str, None] = {}
    for scale in {id(scale.weights): scale.weights for scale in roles.scales.values()}.values():
        said = [
            f"{quoted(answer)} as {weight:g}" if weight else f"{quoted(answer)} as no tie"
            for answer, weight in scale.items()
        ]
        if len(set(scale.values())) > 1:
            notes[f"Took the answers {listing(said, 8)}."] = None
    return list(notes)


def _weigh(sample: Sample, roles: Roles, links: Links, column: int, cells: Coded) -> None:
    name = sample.name(column)
    if column in roles.scales:
        by_row = _on_scale(roles.scales[column], cells)
        links.notes += _scale_notes(roles) if roles.pair else []
    else:
        by_row = _numbers(cells.texts, roles.blank_denies, name, links.notes)[cells.places]
    weights = links.each(by_row)
    links.edges = replace(links.edges, weights=weights, weight_name=sample[column].title or "weight")
    zeros = int((by_row == 0).sum())
    if roles.zero_denies and zeros:
        links.deny(weights == 0)
        links.notes.append(f"Found no tie in {count(zeros, 'row')} where {name} is 0, no or empty.")
    elif zeros:
        note = f"Kept {count(zeros, 'row')} where {name} is 0. If that means no tie, choose it as the weight."
        links.notes.append(Caution(note) if 5 * zeros > len(by_row) and not sample.konect else note)
    if roles.blank_denies:
        said = np.flatnonzero(weights != 0)
        missing = np.zeros(len(weights), bool)
        missing[said] = missing_rows(links.edges.only(said), links.notes, sample.options.missing)
        links.deny(missing)


def _numbers(texts: Sequence[str], blank_denies: bool, name: str, notes: list[str]) -> Array:
    try:
        entries = np.array(texts, float)
        entries[np.isinf(entries)] = np.nan
        return entries
    except ValueError:
        values = [entry_value(text) if text else 0 if blank_denies else np.nan for text in texts]
    if None in values:
        odd = quoted(texts[values.index(None)])
        if blank_denies:
            raise InputError(f"{odd} in {name} says neither that two are tied nor that they are not.")
        notes.append(f"Kept the ties whose weight is no number, such as {odd}, without one.")
    return np.array(values, float)


def _sign(sample: Sample, links: Links, column: int, cells: Coded) -> None:
    """Under a title such as Dislikes, a yes is negative."""
    if asks_for_rejections(sample[column].title) and not any(map(is_negative, cells.texts)):
        links.reject(links.each(cells.where(lambda text: (entry_value(text) or 0) > 0)), even_denied=True)
        return
    links.reject(links.each(cells.where(is_negative)))
    if (neutral := cells.where(lambda text: text.casefold() in _NEUTRAL)).any():
        links.deny(links.each(neutral))
        links.notes.append(
            f"Found no tie in {count(int(neutral.sum()), 'row')} where {sample.name(column)} is neutral."
        )


def _type(links: Links, cells: Coded) -> None:
    names = list(dict.fromkeys(text for text in cells.texts if text and text not in ERRORS))
    codes = {name: code for code, name in enumerate(names)}
    types = np.array([codes.get(text, NO_TYPE) for text in cells.texts], np.int32)[cells.places]
    if names:
        links.edges = replace(links.edges, types=links.each(types), names=tuple(names))
        links.reject(links.each(cells.where(asks_for_rejections)))


def _direction_column(sample: Sample, roles: Roles) -> list[int]:
    """Gephi's Type, which says of each row whether it is directed."""
    free = (column for column in sample.content if column not in roles.of_column and sample[column].values)
    return [column for column in free if all(map(headers.is_direction, set(sample[column].values)))][:1]


def _is_directed(sample: Sample, roles: Roles) -> bool | None:
    """What the table says, if anything."""
    for line in sample.table.top_comments:
        if said := re.match(r"#\s*(un)?directed graph", line, re.IGNORECASE):
            return not said[1]
    if sample.konect:
        return sample.konect == "asym"
    if not (ends := roles.pair):
        return True if sample.header else None
    others = [sample[column] for column in sample.content if column not in ends]
    if not sample.header:
        is_contact_log = min(ends) == 1 and sample[0].never_falls and sample[0].distinct < 1
        return False if is_contact_log and sample[ends[0]].is_whole else None
    # Persons 1 and 2 of a moment or a paper have it in common, and neither names the other.
    is_shared = any(headers.is_time(other.title) or headers.kind_of(other.title) == "thing" for other in others)
    return False if is_shared and ends in headers.twin_pairs(sample.titles) else None


def _described(sample: Sample, roles: Roles) -> list[tuple[int, int, str]]:
    """Each attribute's column, the end that it describes, and its name."""
    sided, side = {}, 0
    if ends := roles.pair:
        if (person := subject(sample, ends)) is None:
            sided = {found[0]: found for found in sample.sided(ends, roles.attributes)}
        side = int(person == ends[1])
    return [sided.get(column, (column, side, sample.title(column))) for column in roles.attributes]


def _kinds(sample: Sample, roles: Roles, links: Links) -> tuple[str, str] | None:
    """Of the owners and of their members."""
    if not roles.has_kinds:
        return None
    titles = [sample[columns[0]].title if columns else "" for columns in (roles.person, roles.event)]
    if roles.if_apart and links.texts_on_both_sides():
        return None
    if sample.has_chosen_roles or not roles.pair or headers.is_authors_tag(titles[0]):
        people, events = headers.kind_names(*titles)
    else:
        people, events = headers.kind_name(titles[0]) or "left", headers.kind_name(titles[1]) or "right"
        people, events = ("left", "right") if people == events else (people, events)
    return (events, people) if roles.by_event else (people, events)
