"""UCINET's DL: full and half matrices, edge lists and node lists, of one mode or two."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

from netbuild import limits
from netbuild.errors import InputError
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.text import line_at, numbered_lines, whole_number
from netbuild.sources.files.values import entry_value, without_missing

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_DATA = re.compile(rb"\bdata[ \t]*:", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels[ \t]*(:|embedded\b:?)", re.IGNORECASE)
_SETTING = re.compile(r"\b(?:(n|nr|nc|nm|format)\s*=|(diagonal)\b\s*=?)\s*(\w+)", re.IGNORECASE)
_LOOSE_SETTING = re.compile(r"\b(n|nr|nc|nm|format)[\s,]+(\w+)", re.IGNORECASE)
_MOST_HEAD_BYTES = 2**26
_FORMS = {
    "fullmatrix": "full",
    "fm": "full",
    "upperhalf": "upper",
    "uh": "upper",
    "lowerhalf": "lower",
    "lh": "lower",
    **dict.fromkeys(("edgelist", "edgelist1", "edgelist2", "el1", "el2"), "edges"),
    **dict.fromkeys(("nodelist", "nodelist1", "nodelist2", "nl1", "nl2"), "nodes"),
}

Lines = Iterator[tuple[int, list[str]]]


@dataclass
class _Side:
    """The rows or the columns: `size` nodes from place `first` on."""

    graph: RawGraph
    first: int
    size: int
    named: int = 0
    places: dict[str, int] = field(default_factory=dict)
    caseless: dict[str, int] = field(default_factory=dict)  # UCINET ignores case

    def add_name(self, name: str) -> int:
        place = self.first + self.named
        self.named += 1
        self.graph.names[place] = name
        self.places.setdefault(name, place)
        self.caseless.setdefault(name.casefold(), place)
        return place

    def by_name(self, name: str, line: int) -> int:
        if name.casefold() in self.caseless:
            return self.places.get(name, self.caseless[name.casefold()])
        if self.named == self.size:
            raise InputError(f"Line {line}: {quoted(name)} is one more node than the {self.size:,} declared.")
        return self.add_name(name)

    def by_number(self, word: str, line: int) -> int:
        if not word.isdigit() and word.casefold() in self.caseless:
            return self.by_name(word, line)
        number = whole_number(word, line)
        if not 1 <= number <= self.size:
            raise InputError(f"Line {line}: there is no node {number}; they run from 1 to {self.size:,}.")
        return self.first + number - 1


def read_ucinet(text: bytes) -> RawGraph:
    data = _DATA.search(text, 0, _MOST_HEAD_BYTES)
    if not data:
        raise InputError("The DL file has no “data:” line; it may be cut short.")
    settings, labels, embedded = _read_head(text[: data.start()].decode())
    form = _FORMS.get(settings.get("format", "fm"))
    if form is None:
        raise InputError(f"The DL format {quoted(settings['format'])} cannot be read; save it as an edge list.")
    graph = RawGraph("UCINET DL")
    among_data = (word for _, words in _data_lines(text, data.end()) for word in words)
    rows, columns = _sides(graph, settings, labels, among_data if form == "full" and len(embedded) == 2 else None)
    lines = _data_lines(text, data.end())
    matrices = whole_number(settings.get("nm", "1"), 1)
    relations: list[str | None] = [None]
    if matrices > 1:
        graph.notes.append(f"Merged the file's {matrices:,} relations into one network; each is a type of tie.")
        names = _words(labels.get("mat") or labels.get("lev", ""))
        relations = [*names] if len(names) == matrices else [str(n + 1) for n in range(min(matrices, len(text)))]
    if form in ("edges", "nodes"):
        _read_lists(graph, lines, rows, columns, form, bool(embedded), iter(relations))
    else:
        words = ((number, word) for number, row in lines for word in row)
        for relation in relations if rows.size > 1 else relations[:1]:
            _read_matrix(graph, words, rows, columns, form, settings.get("diagonal") != "absent", embedded, relation)
        if extra := next(words, None):
            raise InputError(f"Line {extra[0]}: the matrix has more entries than its declared size.")
        if graph.edge_count:
            graph.edges = without_missing(graph.edges, graph.notes)
    if form in ("upper", "lower"):
        graph.directed = False
    elif rows is columns:
        graph.fold_mirrored()
    return graph


def _data_lines(text: bytes, start: int) -> Lines:
    for number, line in numbered_lines(text, start, line_at(text, start)):
        if words := _words(line):
            yield number, words


def _words(line: str) -> list[str]:
    if '"' not in line:
        return line.replace(",", " ").split()
    return [inside or bare for inside, bare in _WORD.findall(line)]


def _read_head(head: str) -> tuple[dict[str, str], dict[str, str], set[str]]:
    """The settings, the text of each list of labels, and the sides whose labels are among the data."""
    opening, *parts = _LABELS.split(head)
    labels: dict[str, str] = {}
    embedded: set[str] = set()
    for side, kind, body in zip(parts[0::3], parts[1::3], parts[2::3], strict=True):
        side = (side or "").lower()[:3]
        if kind != ":" or body.strip().lower() == "embedded":
            embedded |= {side} if side else {"row", "col"}
            opening += " " + body
        else:
            setting = re.search(r"\b(?:n|nr|nc|nm|format|diagonal)\s*=", body, re.IGNORECASE)
            labels[side] = body[: setting.start()] if setting else body
            opening += " " + body[len(labels[side]) :]
    settings = {name.lower(): value.lower() for name, value in _LOOSE_SETTING.findall(opening)}
    for name, diagonal, value in _SETTING.findall(opening):
        settings[(name or diagonal).lower()] = value.lower()
    return settings, labels, embedded


def _sides(
    graph: RawGraph, settings: dict[str, str], labels: dict[str, str], embedded: Iterator[str] | None
) -> tuple[_Side, _Side]:
    if "n" not in settings and not {"nr", "nc"} <= settings.keys():
        raise InputError("The DL file does not give its number of nodes, as in “dl n=5”.")
    height, width = (whole_number(settings.get(name) or settings["n"], 1) for name in ("nr", "nc"))
    limits.check_size(nodes=max(height, width))
    row_names = _names(labels.get("row") or labels.get("", ""), height)
    column_names = _names(labels.get("col", ""), width)
    differ = bool(row_names and column_names) and str(row_names).casefold() != str(column_names).casefold()
    if embedded and "n" not in settings:
        # The columns' labels come first, and then the first row's.
        *above, beside = [word.casefold() for word in islice(embedded, width + 1)] or [""]
        differ |= beside not in above
    two_mode = height != width or differ or settings.get("format", "").endswith("2")
    graph.number_nodes(height + width * two_mode)
    rows = _Side(graph, 0, height)
    columns = _Side(graph, height, width) if two_mode else rows
    for name in row_names if two_mode else row_names or column_names:
        rows.add_name(name)
    if two_mode:
        graph.set_kinds(height)
        for name in column_names:
            columns.add_name(name)
    return rows, columns


def _names(body: str, size: int) -> list[str]:
    names = _words(body)
    if len(names) > size:  # names with spaces, a line or a comma apart
        names = [name.strip().strip('"') for name in re.split(r"[\n,]", body) if name.strip()]
    if names and len(names) != size:
        raise InputError(f"The DL file declares {size:,} nodes but lists {len(names):,} labels.")
    return names


def _read_lists(
    graph: RawGraph,
    lines: Lines,
    rows: _Side,
    columns: _Side,
    form: str,
    embedded: bool,
    relations: Iterator[str | None],
) -> None:
    relation = next(relations)
    find = _Side.by_name if embedded else _Side.by_number
    for number, words in lines:
        if words in (["!"], ["|"]):  # between two relations
            relation = next(relations, relation)
            continue
        source = find(rows, words[0], number)
        if form == "edges":
            if len(words) > 3 or (len(words) == 3 and not is_number(words[2])):
                raise InputError(f"Line {number}: expected two nodes and a weight; quote names with spaces.")
            if len(words) == 1 and not embedded:
                raise InputError(f"Line {number}: an edge needs two nodes; the file may be cut short.")
            if len(words) == 3 and entry_value(words[2]) == 0:
                find(columns, words[1], number)
                continue
        weight = entry_value(words[2]) if form == "edges" and len(words) == 3 else None
        for word in words[1:2] if form == "edges" else words[1:]:
            graph.add_edge(source, find(columns, word, number), weight, relation)


def _read_matrix(
    graph: RawGraph,
    words: Iterator[tuple[int, str]],
    rows: _Side,
    columns: _Side,
    form: str,
    diagonal: bool,
    embedded: set[str],
    relation: str | None,
) -> None:
    def take() -> tuple[int, str]:
        if (found := next(words, None)) is None:
            raise InputError("The DL file is cut short: its matrix has fewer entries than its declared size.")
        return found

    def next_node(side: _Side, position: int, is_named: bool) -> int:
        if not is_named:
            return side.first + position
        line, name = take()
        return side.by_name(name, line)

    targets = [next_node(columns, column, "col" in embedded) for column in range(columns.size)]
    for row in range(rows.size):
        source = next_node(rows, row, "row" in embedded)
        end = min(row + 1, columns.size) if form == "lower" else columns.size
        for column in range(row if form == "upper" else 0, end):
            if diagonal or column != row:
                line, word = take()
                if word != "0" and (value := entry_value(word)) != 0:
                    if value is None:
                        raise InputError(f"Line {line}: the matrix entry {quoted(word)} is not a number.")
                    graph.add_edge(source, targets[column], value, relation)
