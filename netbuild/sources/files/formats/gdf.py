"""GDF, of GUESS and Gephi: a table of nodes under `nodedef>`, and one of edges under `edgedef>`."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.text import numbered_lines
from netbuild.sources.files.values import declared_value

_SECTION = re.compile(r"\s*(node|edge)def>", re.IGNORECASE)
# A quotation mark ends a cell only before a comma: Gephi does not escape the one in 'O'Neil'.
_CELL = re.compile(r"""\s*+(?:(['"])(.{0,10000}?)\1\s*+|([^,]*+))(,|$)""")
_COLUMN = re.compile(
    r"(.+?)(?:\s(varchar|text|boolean|double|float|(?:tiny|small|big)?int|integer|long))?(?:\sdefault\s(.*))?",
    re.IGNORECASE,
)


class _Column(NamedTuple):
    name: str
    kind: str
    default: str


def read_gdf(text: bytes) -> RawGraph:
    graph = RawGraph("GDF")
    graph.directed = False
    section, columns = "", []
    for number, line in numbered_lines(text):
        if opening := _SECTION.match(line):
            section, columns = opening[1].lower(), _columns(line[opening.end() :], number)
        elif line.strip(", \t") and section and not _is_comment(line):
            _add(graph, section, columns, list(islice(_cells(line), len(columns) + 2)), f"Line {number}")
    if section != "edge":
        raise InputError("The GDF file does not end with its edges, under “edgedef>”; it may be cut short.")
    graph.note_undeclared()
    return graph


def _is_comment(line: str) -> bool:
    """A hashtag may be a node's name."""
    return line.strip() == "#" or line.startswith("# ")


def _cells(line: str) -> Iterator[str]:
    for cell in _CELL.finditer(line):
        quote = cell[1]
        yield cell[2].replace(2 * quote, quote).replace("\\" + quote, quote) if quote else cell[3].strip()
        if not cell[4]:
            return


def _columns(header: str, number: int) -> list[_Column]:
    titles = list(islice(_cells(re.sub(r"\([\d, ]{0,20}\)", "", header)), limits.MAX_ATTRIBUTES + 1))
    if len(titles) > limits.MAX_ATTRIBUTES:
        raise InputError(f"Line {number} has more columns than the limit of {limits.MAX_ATTRIBUTES:,}.")
    columns = []
    for title in titles:
        name, kind, default = parts.groups("") if (parts := _COLUMN.fullmatch(" ".join(title.split()))) else ("",) * 3
        kind = "int" if kind.lower().endswith("int") else kind.lower()
        columns.append(_Column(name.strip("'\""), kind, default.strip("'\"")))
    return columns


def _add(graph: RawGraph, section: str, columns: list[_Column], cells: list[str], where: str) -> None:
    if any(cells[len(columns) :]):
        raise InputError(f"{where} has more cells than “{section}def>” has columns. Quote a name with a comma.")
    ends = 1 if section == "node" else 2
    if len(cells) < ends or not all(cells[:ends]):
        raise InputError(f"{where}: {'a node needs a name' if ends == 1 else 'an edge needs two nodes'}.")
    cells += [""] * (len(columns) - len(cells))
    described = zip(columns[ends:], cells[ends:], strict=False)
    fields = {name: declared_value(cell or default, kind) for (name, kind, default), cell in described if name}
    if section == "edge":
        graph.add_described((graph.place(cells[0]), graph.place(cells[1])), fields)
        return
    node = graph.declare(cells[0], where)
    graph.add_described((node,), fields)
    labels = (value for name, value in fields.items() if name.casefold() == "label" and value is not None)
    graph.names[node] = str(next(labels, ""))
