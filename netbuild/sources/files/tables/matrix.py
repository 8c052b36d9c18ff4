"""Adjacency matrices, with or without names above and beside them."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import is_number, parse_label, quoted
from netbuild.sources.files.options import ReadOptions
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.layout import below_titles
from netbuild.sources.files.unpacking.table import Row, Table, preview
from netbuild.wording import count

_NO_TIE = frozenset({"", "0", "0.0", "-", ".", "na", "nan", "false", "no"})
_TIE = frozenset({"1", "x", "true", "yes"})


class _Frame(NamedTuple):
    """The names above the matrix, if any, and whether each row starts with its name."""

    names: list[str] | None
    named_rows: bool
    body: list[Row]
    size: int


def entry_value(cell: str) -> float | None:
    if (word := cell.lower()) in _NO_TIE:
        return 0
    return 1 if word in _TIE else float(cell.replace(",", ".")) if is_number(cell) else None


def looks_like_matrix(table: Table, options: ReadOptions) -> bool:
    rows, _ = below_titles(table)
    if len(rows) < 2 or headers.node_pairs(rows[0].cells):
        return False
    frame = _frame(rows, options.header)
    values = [[entry_value(cell) for cell in row.cells[frame.named_rows :]] for row in frame.body[:200]]
    # A few bad entries do not make it an edge table; reading it will point at them.
    bad_entries = sum(row.count(None) for row in values)
    if frame.size < 2 or bad_entries * 10 > sum(map(len, values)):
        return False
    height = len(frame.body)
    beside = {parse_label(row.cells[0]) for row in frame.body}
    square = [row for row in values[: frame.size] if len(row) == frame.size]
    if frame.named_rows and height <= frame.size and beside <= set(map(parse_label, frame.names or ())):
        # pandas numbers the rows and columns of a short edge table alike.
        may_be_edges = frame.size < 4 and all(isinstance(label, int) for label in beside)
        is_hollow = len(square) == frame.size and not any(row[place] for place, row in enumerate(square))
        return is_hollow or not may_be_edges
    if frame.names and values == [[0, 1], [1, 0]]:
        return True
    if bad_entries or frame.size < 3 or height < 2:
        return False
    binary = all(value in (0, 1) for row in values for value in row)
    hollow = len(square) > 2 and not any(row[place] for place, row in enumerate(square))
    symmetric = all(row[b] == square[b][a] for a, row in enumerate(square) for b in range(a))
    if height == frame.size:
        return binary or hollow or (symmetric and len(square) > 3)
    return (binary and not (frame.named_rows and frame.size < 4)) or (hollow and height <= frame.size + 1)


def _frame(rows: Sequence[Row], header: bool | None) -> _Frame:
    top, below = rows[0], rows[1:]
    width = max(len(row.cells) for row in rows[:2])
    if all(len(row.cells) == width and not row.cells[-1] for row in rows):
        width -= 1  # every line ends with the delimiter
    texts_beside = any(entry_value(row.cells[0]) is None for row in below)
    if header is None:
        counting = [[str(first + place) for place in range(width)] for first in (0, 1)]
        header = (
            any(entry_value(cell) is None for cell in top.cells[texts_beside:])
            or (not top.cells[0] and all(row.cells[0] for row in below) and len(set(top.cells)) >= width)
            or (len(below) == width > 2 and top.cells[:width] in counting)
        )
    if not header:
        return _Frame(None, texts_beside, list(rows), width - texts_beside)
    names = top.cells[: top.extent]
    if below and len(below[0].cells) > len(top.cells) and below[0].cells[0] in names:
        return _Frame(names, True, list(below), len(names))
    beside = {parse_label(row.cells[0]) for row in below}
    named_rows = texts_beside or not top.cells[0] or beside == set(map(parse_label, names[1:])) != {0, 1}
    return _Frame(names[named_rows:], named_rows, list(below), len(names) - named_rows)


def read_matrix(table: Table, options: ReadOptions) -> RawGraph:
    rows, notes = below_titles(table)
    frame = _frame(rows, options.header)
    if not frame.body:
        raise InputError("The matrix has a header but no rows below it.")
    graph = RawGraph(f"Adjacency matrix, {table.format}")
    graph.notes += notes
    graph.preview = preview(frame.names and [""] * frame.named_rows + frame.names, frame.body, None)
    graph.number_nodes(frame.size)
    names = list(frame.names or ())
    columns = {parse_label(name): place for place, name in enumerate(names)}
    caseless = {name.casefold(): place for place, name in enumerate(names)}
    by_name = frame.named_rows and len(columns) == frame.size
    seen: set[int] = set()
    body = table.rows_from(frame.body[0])
    for place, row in enumerate(islice(body, frame.size)):
        if by_name:
            place = columns.get(parse_label(row.cells[0]), caseless.get(row.cells[0].casefold(), -1))
        elif frame.named_rows and not frame.names:
            names.append(row.cells[0])
        if place < 0 or place in seen:
            raise InputError(
                f"{table.where(row)}: the row {quoted(row.cells[0])} has no column of its own. "
                "An adjacency matrix has the same names above and beside it."
            )
        seen.add(place)
        _read_row(graph, table, row, place, frame)
    if (height := len(seen) + sum(1 for _ in body)) != frame.size:
        raise InputError(
            f"The matrix has {count(height, 'row')} but {count(frame.size, 'column')}: it is cut short, or "
            "is not an adjacency matrix. If each row is an edge, set the shape to edges."
        )
    if len(set(names)) == frame.size and all(names):
        graph.places = {name: place for place, name in enumerate(names)}
    else:
        graph.names = dict(enumerate(names))
    graph.notes += table.notes()
    if not names:
        graph.notes.append(f"Read the table as an adjacency matrix, and numbered its nodes 1 to {frame.size:,}.")
    fold_mirrored(graph)
    return graph


def _read_row(graph: RawGraph, table: Table, row: Row, place: int, frame: _Frame) -> None:
    cells = row.cells[frame.named_rows :]
    if any(cells[frame.size :]) or (len(cells) < frame.size and table.delimiter):
        raise InputError(
            f"{table.where(row)} has {count(len(cells), 'entry', 'entries')} where the matrix has "
            f"{count(frame.size, 'column')}."
        )
    tied = []
    for column, cell in enumerate(cells):
        if cell != "0" and (value := entry_value(cell)) != 0:
            if value is None:
                raise InputError(f"{table.where(row)}: the matrix entry {quoted(cell)} is not a number.")
            tied.append(column)
            graph.weighted += value != 1
    graph.add_edges([place] * len(tied), tied)


def fold_mirrored(graph: RawGraph) -> None:
    """A symmetric matrix gives each edge twice, which is no repeat; an asymmetric one has directions."""
    sources, targets = np.array(graph.sources, np.int64), np.array(graph.targets, np.int64)
    upper, lower = sources < targets, sources > targets
    above, below = np.sort((sources << 32 | targets)[upper]), np.sort((targets << 32 | sources)[lower])
    if np.array_equal(above, below):
        del graph.sources[:], graph.targets[:]
        graph.add_edges(sources[~lower], targets[~lower])
    elif len(above) and len(below):
        graph.directed = graph.edge_count
    graph.weighted = graph.weighted and graph.edge_count
