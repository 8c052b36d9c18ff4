"""Adjacency matrices, with or without names above and beside them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from netbuild.errors import InputError
from netbuild.graph.csr import node_array
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted, short
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence.sample import Sample, once
from netbuild.sources.files.tables.fit import EVIDENT, OFFERED, Fit
from netbuild.sources.files.unpacking.table import Row
from netbuild.sources.files.values import TOTALS, entry_value, typed, without_missing
from netbuild.wording import count, listing

SCORE = EVIDENT + 10
_JUDGED_ROWS = 200
_CODES = (-9, -99, -999, -9999, 99, 999, 9999)

Entries = list[list[float | None]]


class Frame(NamedTuple):
    """The entries are in `size` columns from `start` on. If `start` is not 0, each row begins with its name."""

    header: list[str] | None
    body: list[Row]
    start: int
    size: int

    @property
    def names(self) -> list[str]:
        return (self.header or [])[self.start : self.start + self.size]

    def entries(self) -> Entries:
        """Of the first rows, with 0 for a missing one."""
        rows = (row.cells[self.start : self.start + self.size] for row in self.body[:_JUDGED_ROWS])
        return [[0 if v != v or v in _CODES else v for v in map(entry_value, cells)] for cells in rows]

    def is_even(self, sample: Sample) -> bool:
        """A sheet leaves out the empty cells at a row's end; a text does not."""
        end = self.start + self.size
        is_short = sample.table.delimiter and any(len(row.cells) < end for row in self.body[:-1])
        return not is_short and all(row.extent <= max(end, len(self.header or ())) for row in self.body)

    def is_total(self, row: Row) -> bool:
        return self.start > 0 and row.cells[0].casefold() in TOTALS and row.cells[0] not in self.names


def fits(sample: Sample) -> Iterator[Fit]:
    frame = frame_of(sample)
    why = "" if sample.chosen or sample.konect or sample.declared_edges else _why(frame)
    is_square = (
        len(frame.body) == frame.size > 2 and frame.is_even(sample) and not any(None in row for row in frame.entries())
    )
    if why or is_square or sample.options.shape == "matrix":
        sentence, read = matrix_sentence(sample, frame, "is tied to"), partial(_read, sample, frame)
        options = {"shape": "matrix", "weight": None}
        yield Fit("A matrix", SCORE if why else OFFERED, why, sentence, options, (), read, frame.header or [])


def loosely(name: str) -> str:
    """The same for a name and what R makes of it above a column.

    >>> loosely("X101") == loosely("101"), loosely("Ila.Voss") == loosely("ila voss")
    (True, True)
    """
    return re.sub(r"^x(?=[\d.])", "", re.sub(r"[\W_]", ".", str(parse_label(name)).casefold()))


@once
def frame_of(sample: Sample) -> Frame:
    rows, header = sample.rows, sample.options.header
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
            or (texts_beside and width > 3 and top.cells[1:width] == counting[0][1:])
        )
    if not header:
        return Frame(None, list(rows), int(texts_beside), width - texts_beside)
    titles = top.cells[: top.extent]
    if below and all(len(row.cells) == len(top.cells) + 1 for row in below[:5]) and below[0].cells[-1]:
        titles = ["", *titles]  # R writes no title above its row names
    beside = {loosely(row.cells[0]) for row in below} - TOTALS
    above = list(map(loosely, titles))
    if not (texts_beside or not titles[0] or (beside <= set(above[1:]) and len(beside) > 2)):
        return Frame(titles, list(below), 0, len(titles))

    def is_aside(column: int) -> bool:
        """A total, or an attribute beside the entries."""
        is_text = 2 * sum(entry_value(row.cell(column)) is None for row in below[:_JUDGED_ROWS]) > len(
            below[:_JUDGED_ROWS]
        )
        return above[column] not in beside and (is_text or titles[column].casefold() in TOTALS)

    start, end = 1, len(titles)
    has_all_rows = len(beside) > 2 and beside <= set(above)
    while start < end - 1 and (is_aside(start) or (has_all_rows and above[start] not in beside)):
        start += 1
    while end - 1 > start and is_aside(end - 1):
        end -= 1
    frame = Frame(titles, list(below), start, end - start)
    return frame._replace(body=[row for row in below if not frame.is_total(row)])


def _why(frame: Frame) -> str:
    """Empty if it does not look like an adjacency matrix."""
    if frame.size < 2 or not frame.body or headers.node_pairs(frame.header or ()):
        return ""
    values, height = frame.entries(), len(frame.body)
    # A few bad entries do not make it an edge table; reading it will point at them.
    bad_entries = sum(row.count(None) for row in values)
    if bad_entries * 10 > sum(map(len, values)):
        return ""
    square = [row for row in values[: frame.size] if len(row) == frame.size]
    is_hollow = not any(row[place] for place, row in enumerate(square))
    if frame.start and frame.header:
        beside = {loosely(row.cells[0]) for row in frame.body}
        shared = beside & set(map(loosely, frame.names))
        numbered = all(map(str.isdigit, beside))
        if height <= frame.size and shared == beside:
            # pandas numbers the rows and columns of a short edge table alike.
            may_be_edges = frame.size < 4 and numbered and not (is_hollow and len(square) == frame.size)
            return "" if may_be_edges else "the same names are above and beside it"
        if not all(map(str.isdigit, frame.names)) and 2 * len(shared) > len(beside):
            return "mostly the same names are above and beside it"
        if height != frame.size or not _names_by_place(frame, square, is_hollow):
            return ""
    if frame.header and values == [[0, 1], [1, 0]]:
        return "it is square"
    if bad_entries or frame.size < 3 or height < 2:
        return ""
    binary = all(value in (0, 1) for row in values for value in row)
    hollow = len(square) > 2 and is_hollow
    if height == frame.size:
        return "it is square" if binary or hollow or (_is_symmetric(square) and len(square) > 3) else ""
    if frame.header and height > frame.size + 1:
        return ""
    is_cut = (binary and not (frame.start and frame.size < 4)) or (hollow and height <= frame.size + 1)
    return "it holds only ties" if is_cut else ""


def _is_symmetric(square: Entries) -> bool:
    return all(row[b] == square[b][a] for a, row in enumerate(square) for b in range(a))


def _counts(names: Sequence[str]) -> bool:
    """1, 2, 3 or V1, V2, V3: no names of their own."""
    numbers = [re.sub(r"^[VX]", "", name) for name in names]
    return numbers in ([str(first + place) for place in range(len(names))] for first in (0, 1))


def _names_by_place(frame: Frame, square: Entries, is_hollow: bool) -> bool:
    """Whether other names above than beside, such as numbers or initials, still stand for the same nodes."""
    is_unnamed = _counts(frame.names) or _counts([row.cells[0] for row in frame.body])
    return is_hollow and (is_unnamed or _is_symmetric(square))


def matrix_sentence(sample: Sample, frame: Frame, verb: str) -> str:
    for place, (row, values) in enumerate(zip(frame.body, frame.entries(), strict=False)):
        names = frame.names
        if frame.start and verb == "is tied to" and len(frame.body) == frame.size:
            beside = {loosely(other.cells[0]): other.cells[0] for other in frame.body}
            names = [beside.get(loosely(name), name) for name in names] or list(beside.values())
        numbered = Row(0, names or [str(column + 1) for column in range(frame.size)])
        own = row.cells[0] if frame.start else numbered.cell(place) if verb == "is tied to" else f"Row {place + 1}"
        tied = [short(name) for column, value in enumerate(values) if value and (name := numbered.cell(column)) != own]
        if tied:
            return f"{sample.table.where(row)}: {short(own)} {verb} {listing(tied, 5)}."
    return ""


def read_entries(sample: Sample, frame: Frame, format: str) -> tuple[RawGraph, list[Row]]:
    """Edges from row numbers to column numbers, and each row with its cells outside the matrix only."""
    table = sample.table
    if not frame.body:
        raise InputError("The matrix has a header but no rows below it.")
    graph = RawGraph(f"{format}, {table.format}")
    rows: list[Row] = []
    end = frame.start + frame.size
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
            if cell != "0" and (value := entry_value(cell)) != 0:
                if value is None:
                    raise InputError(f"{table.where(row)}: the matrix entry {quoted(cell)} is not a number.")
                graph.add_edge(len(rows), column, value)
        rows.append(Row(row.line, row.cells[: frame.start] + row.cells[end:]))
    graph.notes += sample.title_notes + table.notes()
    if graph.edge_count:
        graph.edges = without_missing(graph.edges, graph.notes, sample.options.missing)
    return graph, rows


def describe_rows(graph: RawGraph, frame: Frame, rows: Sequence[Row], places: Sequence[int]) -> None:
    titles = (frame.header or [])[: frame.start] + (frame.header or [])[frame.start + frame.size :]
    for column, title in enumerate(titles):
        if column and title.casefold() not in TOTALS:
            graph.describe_all(title or f"Column {column + 1}", places, typed([row.cell(column) for row in rows]))


def _read(sample: Sample, frame: Frame) -> RawGraph:
    graph, rows = read_entries(sample, frame, "Adjacency matrix")
    names, places = _line_up(sample, frame, rows)
    if len(rows) != frame.size:
        raise InputError(
            f"The matrix has {count(len(rows), 'row')} but {count(frame.size, 'column')}: it is cut short, or is not "
            "an adjacency matrix. If each row is an edge, set the shape to edges; for people by events, to two kinds."
        )
    graph.number_nodes(frame.size)
    if len(set(names)) == frame.size and all(names):
        graph.places = {name: place for place, name in enumerate(names)}
    else:
        graph.names = dict(enumerate(names))
    if not names:
        graph.notes.append(f"Read the table as an adjacency matrix, and numbered its nodes 1 to {frame.size:,}.")
    graph.edges = replace(graph.edges, sources=node_array(places)[graph.edges.sources])
    describe_rows(graph, frame, rows, places)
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
        return beside if beside and (not names or not _counts(beside) or _counts(names)) else names, in_order
    seen: set[int] = set()
    for row, place in zip(rows, places, strict=True):
        if place < 0 or place in seen:
            raise InputError(
                f"{sample.table.where(row)}: the row {quoted(row.cells[0])} has no column of its own. "
                "An adjacency matrix has the same names above and beside it."
            )
        seen.add(place)
        if names[place].casefold() != row.cells[0].casefold():
            names[place] = row.cells[0]
    return names, places
