"""Tables with an edge in each row, SNAP's and KONECT's lists among them."""

import re

import numpy as np

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, parse_label, quoted
from netbuild.sources.files.options import ReadOptions
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.tables.layout import Layout, find_layout
from netbuild.sources.files.unpacking.table import NodeColumns, Row, Table, preview
from netbuild.wording import count, listing

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b(?:\s+\w+)?\s*")
_KONECT_SIZE = re.compile(r"%\s*(\d{1,30})\s+\d+\s+\d+\s*")
_SNAP_SIZE = re.compile(r"#\s*Nodes:\s*\d+\s+Edges:\s*(\d{1,30})\s*")
_WHOLE_WITH_COMMA = re.compile(r"-?\d+,00?")


def declares_edges(table: Table) -> bool:
    """Whether its comments mark the table as SNAP's or KONECT's."""
    return bool(_comment(table, _KONECT) or _comment(table, _SNAP_SIZE))


def read_edge_table(table: Table, options: ReadOptions) -> RawGraph:
    konect = _comment(table, _KONECT)
    declared = _comment(table, _KONECT_SIZE if konect else _SNAP_SIZE)
    check_listed_edges(int(declared or 0))
    layout = find_layout(table, options, nodes_come_first=konect is not None)
    name = "KONECT edge list" if konect else "SNAP edge list" if declared else f"Edge table, {table.format}"
    graph = RawGraph(name)
    graph.ids_are_labels = True
    graph.preview = preview(layout.header, layout.body, layout.columns)
    graph.notes += layout.notes

    found = table.node_columns(layout.body[0], layout.columns) if _starts_regularly(layout) else None
    if found is None or _repeats_header(found, layout):
        may_be_ragged = layout.header is None and bool(options.columns or konect)
        found = _read_rows(table, layout, may_be_ragged, graph.notes)
    graph.notes += table.notes()
    _add_edges(graph, found, table.delimiter == ";", two_mode=konect == "bip")

    # Copies of SNAP's files often keep each edge in one direction only.
    if declared and graph.edge_count < int(declared) != 2 * graph.edge_count:
        raise InputError(
            f"The file is cut short: its top comment declares {count(int(declared), 'edge')}, but it has "
            f"{graph.edge_count:,}. If that is meant, remove the comment."
        )
    if konect == "asym" or _says_directed(table, layout):
        graph.directed = graph.edge_count
    _note_other_columns(graph, layout, chosen=options.columns is not None)
    if not (options.columns or konect or headers.node_pairs(layout.header or ())):
        _note_unlike_columns(graph, layout)
    if layout.header is None and options.header is None:
        _note_doubtful_first_row(graph, table, layout)
    return graph


def _comment(table: Table, pattern: re.Pattern[str]) -> str | None:
    return next((match[1] for line in table.top_comments if (match := pattern.fullmatch(line))), None)


def _starts_regularly(layout: Layout) -> bool:
    width = len(layout.body[0].cells)
    return max(layout.columns) < width and (layout.header is None or len(layout.header) == width)


def _repeats_header(found: NodeColumns, layout: Layout) -> bool:
    return layout.header is not None and layout.header[layout.columns[0]] in found.texts


def _read_rows(table: Table, layout: Layout, may_be_ragged: bool, notes: list[str]) -> NodeColumns:
    first, second = layout.columns
    needed = max(layout.columns) + 1
    widest = len(layout.header) if layout.header else max(len(row.cells) for row in layout.body)
    narrowest = min((len(row.cells) for row in layout.body if row.line != table.open_line), default=0)
    texts = RawGraph("")
    half_rows, first_half_row, repeated_headers = 0, "", 0
    for row in table.rows_from(layout.body[0]):
        cells = row.cells
        if len(cells) > widest and not may_be_ragged and row.extent > widest:
            raise InputError(
                f"{table.where(row)} has {row.extent} cells where the table has {widest} columns. "
                "A name with the delimiter in it needs quotation marks."
            )
        if row.line == table.open_line and (len(cells) < narrowest or not row.cell(needed - 1)):
            raise InputError(f"{table.where(row)} stops after {_shown(row)}; the file seems cut short.")
        if len(cells) < needed and table.delimiter:
            raise InputError(f"{table.where(row)} has only {_shown(row)}; an edge needs two nodes.")
        source, target = (cells[first], cells[second]) if len(cells) >= needed else map(row.cell, layout.columns)
        if cells == layout.header:
            repeated_headers += 1
        elif source and target:
            texts.add_edge(texts.place(source), texts.place(target))
        else:
            half_rows += 1
            first_half_row = first_half_row or table.where(row).lower()
            if (source or target).casefold() not in ("", "total", "sum"):
                texts.place(source or target)
    if half_rows:
        notes.append(f"Found no edge in {count(half_rows, 'row')} with an empty node cell, from {first_half_row}.")
    if repeated_headers:
        notes.append(f"Skipped {count(repeated_headers, 'repeat')} of the header.")
    sources, targets = np.frombuffer(texts.sources, np.uint32), np.frombuffer(texts.targets, np.uint32)
    return NodeColumns(list(map(str, texts.places)), sources, targets)


def _shown(row: Row) -> str:
    return quoted(", ".join(filter(None, row.cells)))


def _add_edges(graph: RawGraph, found: NodeColumns, decimal_comma: bool, two_mode: bool) -> None:
    if two_mode:
        ends = []
        for side, column in (("left", found.sources), ("right", found.targets)):
            used, slots = np.unique(column, return_inverse=True)
            ends.append(np.array([graph.place(f"{side} {found.texts[text]}") for text in used])[slots])
        graph.add_edges(*ends)
        graph.notes.append("The two columns number two kinds of node; named them “left 1”, “right 1” and so on.")
        return
    texts = found.texts
    if decimal_comma:
        texts = [text.replace(",", ".") if _WHOLE_WITH_COMMA.fullmatch(text) else text for text in texts]
    labels = list(map(parse_label, texts))
    places = np.fromiter(map(graph.place, labels), np.uint32, len(labels))
    graph.add_edges(places[found.sources], places[found.targets])
    if decimals := [place for place, text in enumerate(texts) if "." in text and isinstance(labels[place], int)]:
        graph.notes.append(
            f"Read {count(len(decimals), 'name')} with a zero decimal as whole numbers: "
            f"{quoted(found.texts[decimals[0]])} is node {labels[decimals[0]]}."
        )


def _says_directed(table: Table, layout: Layout) -> bool:
    if any(re.match(r"#\s*Directed graph", line) for line in table.top_comments):
        return True
    kinds = [column for column, title in enumerate(layout.header or ()) if title.casefold() == "type"]
    return bool(kinds) and all(row.cell(kinds[0]).casefold() == "directed" for row in layout.body)


def _note_other_columns(graph: RawGraph, layout: Layout, chosen: bool) -> None:
    titles = Row(0, layout.header or [])
    width = min(max(row.extent for row in layout.body), 200)
    others = [
        column
        for column in range(width)
        if column not in layout.columns and any(row.cell(column) for row in layout.body)
    ]
    if weights := [column for column in others if headers.is_weight(titles.cell(column))]:
        graph.weighted = graph.edge_count
        others.remove(weights[0])

    def name(column: int) -> str:
        return quoted(titles.cell(column)) if titles.cell(column) else str(column + 1)

    if others:
        used = listing([name(column) for column in layout.columns])
        verb = "Took" if chosen or headers.node_pairs(titles.cells) else "Guessed"
        graph.notes.append(
            f"{verb} the nodes from columns {used}; dropped {count(len(others), 'other column')} "
            f"({listing([name(column) for column in others])})."
        )


def _note_unlike_columns(graph: RawGraph, layout: Layout) -> None:
    kinds = [{is_number(row.cell(column)) for row in layout.body} for column in layout.columns]
    if kinds[0].isdisjoint(kinds[1]):
        graph.notes.append("One node column holds names and the other numbers; check that both are nodes.")


def _note_doubtful_first_row(graph: RawGraph, table: Table, layout: Layout) -> None:
    row = layout.body[0]
    ends = [row.cell(column) for column in layout.columns]
    if graph.edge_count < 2 or not all(ends):
        return
    if all(map(is_number, ends)):
        doubtful = ends[1] == str(graph.edge_count - 1) and ends[0] == str(len(graph.places) - 1)
        doubtful |= ends == [str(len(graph.places)), str(graph.edge_count - 1)]
        other = "gives the numbers of nodes and edges"
    else:
        later = np.concatenate([graph.sources[1:], graph.targets[1:]])
        doubtful = not ((later == graph.sources[0]) | (later == graph.targets[0])).any()
        other = "names the columns"
    if doubtful:
        graph.notes.append(
            f"Took {table.where(row).lower()} ({_shown(row)}) as an edge. If it {other}, switch the header on."
        )
