"""Read a table entry by entry, as a matrix."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from netbuild.errors import InputError
from netbuild.graph.csr import node_array
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted, short
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence.frame import Frame, frame_of, loosely, only_count
from netbuild.sources.files.tables.evidence.sample import Sample
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import TOTALS, entry_value, typed, without_missing
from netbuild.wording import count, listing


def read(sample: Sample, two_kinds: bool) -> RawGraph:
    return (_of_two_kinds if two_kinds else _of_one_kind)(sample, frame_of(sample, two_kinds))


def sentence(sample: Sample, two_kinds: bool) -> str:
    frame, verb = frame_of(sample, two_kinds), "goes with" if two_kinds else "is tied to"
    for place, (row, values) in enumerate(zip(frame.body, frame.entries(), strict=False)):
        names = frame.names
        if frame.start and not two_kinds and len(frame.body) == frame.size:
            beside = {loosely(other.cells[0]): other.cells[0] for other in frame.body}
            names = [beside.get(loosely(name), name) for name in names] or list(beside.values())
        numbered = Row(0, names or [str(column + 1) for column in range(frame.size)])
        own = row.cells[0] if frame.start else f"Row {place + 1}" if two_kinds else numbered.cell(place)
        tied = [
            short(name)
            for column, value in enumerate(values)
            if (value or 0) > 0 and (name := numbered.cell(column)) != own
        ]
        if tied:
            return f"{sample.table.where(row)}: {short(own)} {verb} {listing(tied, 5)}."
    return ""


def _entries(sample: Sample, frame: Frame, format: str) -> tuple[RawGraph, list[Row]]:
    """Edges from row numbers to column numbers, and each row with its cells outside the matrix only."""
    table = sample.table
    if not frame.body:
        raise InputError("The matrix has a header but no rows below it.")
    graph = RawGraph(f"{format}, {table.format}")
    rows: list[Row] = []
    end = frame.start + frame.size
    # A dash is an empty entry, unless others are a plus.
    is_signed = any("+" in row.cells[frame.start : end] for row in frame.body)
    for row in table.rows_from(frame.body[0]):
        if frame.is_total(row):
            continue
        cells = row.cells[frame.start : end]
        if row.extent > max(end, len(frame.header or ())) or (len(cells) < frame.size and table.delimiter):
            raise InputError(
                f"{table.where(row)} has {count(len(row.cells) - frame.start, 'entry', 'entries')} where the matrix "
                f"has {count(frame.size, 'column')}."
            )
        for column, cell in enumerate(cells):
            if cell != "0" and (value := -1 if is_signed and cell in ("-", "–", "−") else entry_value(cell)) != 0:
                if value is None:
                    raise InputError(f"{table.where(row)}: the matrix entry {quoted(cell)} is not a number.")
                graph.add_edge(len(rows), column, value)
        rows.append(Row(row.line, row.cells[: frame.start] + row.cells[end:]))
    graph.notes += sample.title_notes + table.notes()
    if graph.edge_count:
        graph.edges = without_missing(graph.edges, graph.notes, sample.options.missing)
    return graph, rows


def _describe_rows(graph: RawGraph, frame: Frame, rows: Sequence[Row], places: Sequence[int]) -> None:
    titles = (frame.header or [])[: frame.start] + (frame.header or [])[frame.start + frame.size :]
    for column, title in enumerate(titles):
        if column and title.casefold() not in TOTALS:
            graph.describe_all(title or f"Column {column + 1}", places, typed([row.cell(column) for row in rows]))


def _of_one_kind(sample: Sample, frame: Frame) -> RawGraph:
    graph, rows = _entries(sample, frame, "Adjacency matrix")
    names, places = _line_up(sample, frame, rows)
    if len(rows) != frame.size:
        raise InputError(
            f"The matrix has {count(len(rows), 'row')} but {count(frame.size, 'column')}: it is cut short, or is not "
            "an adjacency matrix. If each row is a tie, set the shape to edges; for people by events, to two kinds."
        )
    graph.number_nodes(frame.size)
    if len(set(names)) == frame.size and all(names):
        graph.places = {name: place for place, name in enumerate(names)}
    else:
        graph.names = dict(enumerate(names))
    if not names:
        graph.notes.append(f"Read the table as an adjacency matrix, and numbered its people 1 to {frame.size:,}.")
    graph.edges = replace(graph.edges, sources=node_array(places)[graph.edges.sources])
    _describe_rows(graph, frame, rows, places)
    graph.fold_mirrored()
    return graph


def _line_up(sample: Sample, frame: Frame, rows: Sequence[Row]) -> tuple[list[str], list[int]]:
    """The nodes' names in the order of the columns, and each row's place among them."""
    names, in_order = frame.names, list(range(len(rows)))
    beside = [row.cells[0] for row in rows] if frame.start else []
    exact = {parse_label(name): place for place, name in enumerate(names)}
    loose = {loosely(name): place for place, name in enumerate(names)}
    places = [exact.get(parse_label(name), loose.get(loosely(name), -1)) for name in beside]
    if len(exact) < frame.size or max(places, default=-1) < 0:
        return beside if beside and (not names or not only_count(beside) or only_count(names)) else names, in_order
    seen: set[int] = set()
    for row, place in zip(rows, places, strict=True):
        if place < 0 or place in seen:
            raise InputError(
                f"{sample.table.where(row)}: the row {quoted(row.cells[0])} has no column of its own. "
                "An adjacency matrix has the same names above and beside it."
            )
        seen.add(place)
        names[place] = row.cells[0]
    return names, places


def _of_two_kinds(sample: Sample, frame: Frame) -> RawGraph:
    graph, rows = _entries(sample, frame, "Matrix")
    kind = headers.kind_name(frame.header[0]) if frame.header and frame.start else ""
    kinds = kind if kind not in ("", "column") else "row", "column"
    beside = [row.cells[0] if frame.start else str(place) for place, row in enumerate(rows, 1)]
    above = frame.names or [str(place + 1) for place in range(frame.size)]
    graph.number_nodes(len(beside) + len(above))
    if not set(beside).isdisjoint(above):
        beside, above = (
            [f"{kind} {name}" for name in names] for kind, names in zip(kinds, (beside, above), strict=True)
        )
    graph.names = dict(enumerate(beside + above))
    graph.edges = replace(graph.edges, targets=graph.edges.targets + np.uint32(len(rows)))
    _describe_rows(graph, frame, rows, range(len(rows)))
    graph.set_kinds(len(rows), kinds)
    return graph
