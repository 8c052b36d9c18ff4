"""The optional table with a row for each node, which gives it a name and attributes."""

import re
from collections.abc import Hashable, Mapping, Sequence

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.tables.evidence.top import below_titles, commented_header, is_header
from netbuild.sources.files.unpacking.table import Row, Table
from netbuild.sources.files.values import number, typed
from netbuild.wording import count, listing

_HEADER_ROWS = 10
_POINT = re.compile(r"array\(\[\s*([^\s,]+)\s*,\s*([^\s,\]]+)\s*\]\)")


def _id_header(table: Table) -> Row | None:
    for row in table.sample[:_HEADER_ROWS]:
        if headers.node_pairs(row.cells) or headers.twin_pairs(row.cells):
            return None
        id_column, name_column = headers.id_and_name(row.cells)
        if id_column is not None and (name_column is not None or row is table.sample[0]):
            return row
    return None


def is_node_table(table: Table, is_named_so: bool) -> bool:
    if is_named_so:
        return not any(headers.node_pairs(row.cells) for row in table.sample[:_HEADER_ROWS])
    header = _id_header(table)
    return header is not None and (None not in headers.id_and_name(header.cells) or header.cells[0].casefold() == "id")


def attach(table: Table, graph: RawGraph) -> None:
    """Give the graph's nodes the table's names and attributes. Rows that no edge uses become nodes without edges."""
    ids = graph.ids()
    places: dict[Hashable, int] = {parse_label(name): place for place, name in graph.names.items()}
    places.update((node_id, place) for place, node_id in enumerate(ids))
    header, first = _header(table, places)
    rows = _rows(table, header, first)
    titles = Row(0, header or [])
    key = _key_column(titles, rows, places, ids)
    name = _name_column(header, rows, key)

    by_id: dict[Hashable, Row] = {}
    for row in rows:
        if node_id := row.cell(key):
            earlier = by_id.setdefault(parse_label(node_id), row)
            if name is not None and earlier.cell(name) != row.cell(name):
                raise InputError(f"{table.where(row)} gives the id {quoted(node_id)} a second name.")
    limits.check_size(nodes=len(by_id.keys() - places.keys()) + len(ids))
    nodes = [places[node_id] if node_id in places else graph.place(node_id) for node_id in by_id]
    if name is not None:
        graph.names.update(
            (node, row.cell(name)) for node, row in zip(nodes, by_id.values(), strict=True) if row.cell(name)
        )
    known = set(graph.attributes)
    for column in range(min(max(row.extent for row in rows), limits.MAX_ATTRIBUTES)):
        if column != key or name is not None:
            _describe(
                graph, titles.cell(column) or f"Column {column + 1}", nodes, [r.cell(column) for r in by_id.values()]
            )

    added = len(graph.places) - len(ids)
    taken = [] if name is None else ["the names"]
    if new := [title for title in graph.attributes if title not in known]:
        skipped = () if name is None else (titles.cell(key), titles.cell(name))
        taken += [quoted(title) for title in new if title not in skipped]
    if taken:
        graph.notes.append(f"Took {listing(taken)} of {count(len(nodes) - added, 'person')} from the node table.")
    if lacking := len(ids) - len(set(nodes)) + added:
        graph.notes.append(f"The node table lacks {count(lacking, 'person')}, left as in the network.")
    if added:
        graph.notes.append(f"Added {count(added, 'person')} without ties from the node table.")


def _header(table: Table, places: Mapping[Hashable, int]) -> tuple[list[str] | None, Row]:
    """The titles, if any, and the row that they or the data start in."""
    if titled := _id_header(table):
        return titled.cells, titled
    rows, _ = below_titles(table)
    top = rows[0]
    if headers.node_pairs(top.cells):
        raise InputError("It lists ties. A node table has a row for each person, with columns such as Id and Label.")
    if commented := commented_header(table, top):
        return commented, Row(top.line - 1, [])
    names_a_node = any(parse_label(cell) in places for cell in top.cells[:2])
    if not names_a_node and (top.extent != 2 or is_header(top, rows[1:])):
        return top.cells, top
    return None, Row(top.line - 1, [])


def _rows(table: Table, header: list[str] | None, above: Row) -> list[Row]:
    rows, cells = [], 0
    for row in table.rows():
        if row.line > above.line:
            if header and row.extent > len(header):
                raise InputError(
                    f"{table.where(row)} has {row.extent} cells where the table has {len(header)} columns."
                )
            rows.append(row)
            cells += len(row.cells)
            limits.check_size(nodes=len(rows))
            if cells > limits.MAX_ATTRIBUTE_VALUES:
                raise InputError(f"It has more cells than the limit of {limits.MAX_ATTRIBUTE_VALUES:,}.")
    if not rows:
        raise InputError("It has no rows below its header.")
    return rows


def _key_column(titles: Row, rows: Sequence[Row], places: Mapping[Hashable, int], ids: Sequence[Hashable]) -> int:
    """The column that has the most of the network's ids. Netzschleuder's edges use its index, even beside an id."""
    titled = 0 if titles.cell(0) == "index" and "_pos" in titles.cells else headers.id_and_name(titles.cells)[0]
    top = rows[:20_000]

    def rank(column: int) -> tuple[float, bool]:
        values = {parse_label(row.cell(column)) for row in top}
        return len(values & places.keys()) * len(values) / len(top), column == titled

    key = max(range(min(max(row.extent for row in rows), 50)), key=rank)
    if not rank(key)[0]:
        key = titled or 0
        if ids and not any(parse_label(row.cell(key)) in places for row in rows):
            raise InputError(
                f"No id of the node table is in the network: the table starts with {quoted(rows[0].cell(key))}, "
                f"the network with {quoted(ids[0])}."
            )
    return key


def _name_column(header: list[str] | None, rows: Sequence[Row], key: int) -> int | None:
    if header and (name := headers.id_and_name(header)[1]) is not None:
        # Beside people's names, Title is a job; and NodeXL's Label is a caption for a vertex that has its name.
        is_named = headers.kind_of(header[key]) == "person" or header[key] == "Vertex"
        return None if name == key or (is_named and isinstance(parse_label(rows[0].cell(key)), str)) else name
    if key or max(row.extent for row in rows) != 2:
        return None
    if header:
        return 1 if headers.sounds_like_nodes(header[1]) and headers.kind_of(header[1]) != "role" else None
    return 1 if 2 * len({row.cell(1) for row in rows}) > len(rows) else None


def _describe(graph: RawGraph, title: str, nodes: list[int], cells: list[str]) -> None:
    points = [_POINT.fullmatch(cell) for cell in cells] if title == "_pos" else [None]
    if all(points):  # graph-tool's drawing
        for part, axis in enumerate("xy", 1):
            graph.describe_all(axis, nodes, (number(point[part]) for point in points if point))
    else:
        graph.describe_all(title, nodes, typed(cells))
