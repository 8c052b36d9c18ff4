"""Pairs: each row is an edge between the nodes in two of its columns. SNAP's and KONECT's lists are such tables."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.details import Edges
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, quoted, short
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.tables.evidence.ends import find_ends, subject
from netbuild.sources.files.tables.evidence.nobody import is_among_codes
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.tables.fit import LIKELY, PLAUSIBLE, Fit
from netbuild.sources.files.tables.links import Attribute, Links, to_graph, with_types
from netbuild.sources.files.unpacking.table import Coded, Coder, Row
from netbuild.sources.files.values import MARKERS
from netbuild.wording import Caution, count


def fits(sample: Sample) -> Iterator[Fit]:
    if len(sample.chosen) > 2:
        return
    ends = find_ends(sample)
    options: dict[str, object] = {"shape": "edges", "weight": False}
    if ends.score < PLAUSIBLE:
        options["columns"] = tuple(column + 1 for column in ends.columns)
    sentence = sample.say(lambda row: tie_sentence(sample, row)) if is_even(sample) else ""
    yield Fit("Pairs", ends.score, ends.why, sentence, options, ends.columns, lambda: read(sample, gather(sample)[0]))


def is_even(sample: Sample) -> bool:
    return sample.header is None or sample.width <= len(sample.header)


def tie_sentence(sample: Sample, row: Row, verb: str = "is tied to") -> str:
    source, target = (row.cell(column) for column in find_ends(sample).columns)
    names = sample[find_ends(sample).columns[0]].values
    if source == target or any(
        not end or (end in MARKERS and not is_among_codes(end, names)) for end in (source, target)
    ):
        return ""
    relation = relation_column(sample)
    kind = f" ({short(row.cell(relation))})" if relation is not None and row.cell(relation) else ""
    return f"{short(source)} {verb} {short(target)}{kind}"


@once
def relation_column(sample: Sample) -> int | None:
    if (given := sample.options.relation) is not None:
        return None if given is False else sample.find(given)
    others = [column for column in sample.content if column not in find_ends(sample).columns]
    if sample.header:
        titled = (column for column in others if headers.is_relation(sample[column].title))
        return next((column for column in titled if not all(map(headers.is_direction, sample[column].values))), None)
    words = [column for column in others if not sample[column].is_numeric and len(sample[column].keys) <= 50]
    return words[0] if len(words) == 1 and all(value[0].isalpha() for value in sample[words[0]].values) else None


def gather(sample: Sample, value: int | None = None) -> tuple[Links, Coded | None]:
    """The rows as links, and the cells of the column `value`."""
    check_listed_edges(int(sample.declared_edges or 0))
    ends, relation = find_ends(sample).columns, relation_column(sample)
    rest = [column for column in sample.content if column not in (*ends, relation, value)]
    described = _described(sample, rest)
    extras = [column for column in (relation, value, *(column for column, _, _ in described)) if column is not None]

    notes: list[str] = []
    found = sample.table.columns(sample.body[0], ends, extras) if _starts_regularly(sample, [*ends, *extras]) else None
    if found is None or (sample.header and sample[ends[0]].title in found[0].texts):
        found = _read_rows(sample, extras, notes)
    cells = dict(zip(extras, found[2:], strict=True))
    sides = {end: coded.places for end, coded in zip(ends, found, strict=False)}
    edges = Edges(found[0].places, found[1].places)
    _check_declared(sample, len(edges))
    person = subject(sample)
    links = Links(found[0].texts, edges if relation is None else with_types(edges, cells[relation]), notes=notes)
    if person is not None:
        is_roster = not all(sample[column].is_numeric for column in rest)
        is_roster |= any(headers.is_superior(sample[end].title) for end in ends)
        links.rows, links.by_target = "answers" if is_roster else "people", person == ends[1]
    elif headers.refers_to_someone(sample[ends[1]].title) and headers.kind_of(sample[ends[0]].title) == "person":
        links.rows = "people"
    links.attributes = [
        Attribute(title, sides[end], cells[column], ends.index(end)) for column, end, title in described
    ]

    if len(sample.content) > 2:
        verb = "Took" if sample.chosen or sample.titled_ends else "Guessed"
        dropped = [column for column in rest if column not in cells]
        also = f"; dropped {count(len(dropped), 'other column')} ({sample.names(dropped)})" if dropped else ""
        if dropped or verb == "Guessed":
            notes.append(f"{verb} the nodes from {sample.names(ends)}{also}.")
    return links, None if value is None else cells[value]


def read(sample: Sample, links: Links) -> RawGraph:
    graph = to_graph(sample, links, format_of(sample))
    if sample.konect == "asym" or _says_directed(sample):
        graph.directed = graph.edge_count
    ends = find_ends(sample)
    first, second = (sample[column] for column in ends.columns)
    if ends.score < LIKELY and first.is_numeric != second.is_numeric and not sample.overlap(*ends.columns):
        graph.notes.append(Caution("One node column holds names and the other numbers; check that both are nodes."))
    if sample.header is None and sample.options.header is None:
        _note_doubtful_first_row(graph, sample)
    return graph


def format_of(sample: Sample) -> str:
    if sample.konect:
        return "KONECT edge list"
    return "SNAP edge list" if sample.declared_edges else f"Edge table, {sample.table.format}"


def _described(sample: Sample, rest: Sequence[int]) -> list[tuple[int, int, str]]:
    """The columns that describe a node, not the edge: each with the column of that node, and the attribute's name."""
    ends = find_ends(sample).columns
    if (person := subject(sample)) is not None:
        roles = {headers.kind_name(sample[end].title) for end in ends if end != person}
        own = [column for column in rest if headers.kind_name(sample[column].title) not in roles]
        return [(column, person, sample[column].title or f"Column {column + 1}") for column in own]
    titles = {column: sample[column].title for column in rest}
    sided = headers.sided_titles(sample[ends[0]].title, sample[ends[1]].title, titles)
    return [(column, ends[side], name) for column, side, name in sided]


def _starts_regularly(sample: Sample, columns: Sequence[int]) -> bool:
    width = len(sample.body[0].cells)
    return max(columns) < width and (sample.header is None or len(sample.header) == width)


def _read_rows(sample: Sample, extras: Sequence[int], notes: list[str]) -> list[Coded]:
    table, header = sample.table, sample.header
    ends = first, second = find_ends(sample).columns
    needed = max(ends) + 1
    widest = len(header) if header else max(len(row.cells) for row in sample.body)
    narrowest = min((len(row.cells) for row in sample.body if row.line != table.open_line), default=0)
    may_be_ragged = header is None and bool(sample.chosen or sample.konect)
    may_end_empty = subject(sample) is not None
    sources = Coder()
    targets, others = Coder(sources), [(column, Coder()) for column in extras]
    half_rows, first_half_row, repeated_headers = 0, "", 0
    for row in table.rows_from(sample.body[0]):
        cells = row.cells
        if len(cells) > widest and not may_be_ragged and row.extent > widest:
            raise InputError(
                f"{table.where(row)} has {row.extent} cells where the table has {widest} columns. "
                "A name with the delimiter in it needs quotation marks."
            )
        if row.line == table.open_line and (len(cells) < narrowest or not (row.cell(needed - 1) or may_end_empty)):
            raise InputError(f"{table.where(row)} stops after {_shown(row)}; the file seems cut short.")
        if len(cells) < needed and table.delimiter and not may_end_empty:
            raise InputError(f"{table.where(row)} has only {_shown(row)}; an edge needs two nodes.")
        source, target = (cells[first], cells[second]) if len(cells) >= needed else map(row.cell, ends)
        if cells == header:
            repeated_headers += 1
            continue
        if not (source and target):
            half_rows += 1
            first_half_row = first_half_row or table.where(row).lower()
        sources.add(source)
        targets.add(target)
        for column, coder in others:
            coder.add(row.cell(column))
    if half_rows:
        notes.append(f"Found no edge in {count(half_rows, 'row')} with an empty node cell, from {first_half_row}.")
    if repeated_headers:
        notes.append(f"Skipped {count(repeated_headers, 'repeat')} of the header.")
    return [coder.coded() for coder in (sources, targets, *(coder for _, coder in others))]


def _shown(row: Row) -> str:
    return quoted(", ".join(filter(None, row.cells)))


def _check_declared(sample: Sample, listed: int) -> None:
    # Copies of SNAP's files often keep each edge in one direction only.
    if listed < (declared := int(sample.declared_edges or 0)) != 2 * listed:
        raise InputError(
            f"The file is cut short: its top comment declares {count(declared, 'edge')}, but it has {listed:,}. "
            "If that is meant, remove the comment."
        )


def _says_directed(sample: Sample) -> bool:
    if any(re.match(r"#\s*Directed graph", line) for line in sample.table.top_comments):
        return True
    kinds = [column for column, title in enumerate(sample.titles) if title.casefold() == "type"]
    return bool(kinds) and sample[kinds[0]].keys == {"directed"}


def _note_doubtful_first_row(graph: RawGraph, sample: Sample) -> None:
    row, edges = sample.body[0], graph.edges
    ends = [row.cell(column) for column in find_ends(sample).columns]
    if len(edges) < 2 or not all(ends):
        return
    if all(map(is_number, ends)):
        doubtful = ends[1] == str(len(edges) - 1) and ends[0] in (str(len(graph.places) - 1), str(len(graph.places)))
        other = "gives the numbers of nodes and edges"
    else:
        first = (edges.sources[0], edges.targets[0])
        doubtful = not (np.isin(edges.sources[1:], first).any() or np.isin(edges.targets[1:], first).any())
        other = "names the columns"
    if doubtful:
        graph.notes.append(
            f"Took {sample.table.where(row).lower()} ({_shown(row)}) as an edge. If it {other}, switch the header on."
        )
