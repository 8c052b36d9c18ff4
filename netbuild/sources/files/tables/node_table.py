"""The optional table that gives each id a name."""

from collections.abc import Hashable

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files import headers
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.raw_graph import NodeNames
from netbuild.sources.files.unpacking.table import Row, Table

_HEADER_ROWS = 10


def _header(table: Table) -> Row | None:
    for row in table.sample[:_HEADER_ROWS]:
        if headers.node_pairs(row.cells) or headers.twin_pairs(row.cells):
            return None
        id_column, name_column = headers.id_and_name(row.cells)
        if id_column is not None and (name_column is not None or row is table.sample[0]):
            return row
    return None


def is_node_table(table: Table) -> bool:
    header = _header(table)
    return header is not None and (None not in headers.id_and_name(header.cells) or header.cells[0].casefold() == "id")


def read_node_table(table: Table) -> NodeNames:
    header = _header(table)
    rows = table.rows()
    if header is not None:
        id_column, name_column = headers.id_and_name(header.cells)
        if name_column is None and header.extent == 2 and headers.sounds_like_nodes(header.cells[1]):
            name_column = 1
        rows = (row for row in rows if row.line > header.line)
        width = len(header.cells)
    elif max(row.extent for row in table.sample) == 2 and not headers.node_pairs(table.sample[0].cells):
        id_column, name_column, width = 0, 1, 2
    else:
        raise InputError("It needs a header with the columns Id and Label.")
    names: dict[Hashable, str] = {}
    for row in rows:
        if row.extent > width:
            raise InputError(f"{table.where(row)} has {row.extent} cells where the table has {width} columns.")
        node_id = parse_label(row.cell(id_column or 0))
        name = "" if name_column is None else row.cell(name_column)
        if node_id != "" and names.setdefault(node_id, name) != name:
            raise InputError(f"{table.where(row)} gives the id {quoted(node_id)} a second name.")
        limits.check_size(nodes=len(names))
    if not names:
        raise InputError("It has no rows below its header.")
    return names
