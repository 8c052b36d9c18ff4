"""Pajek's networks (.net) and projects (.paj)."""

import html
import re
from collections.abc import Iterator

from netbuild.errors import InputError
from netbuild.sources.files.labels import is_number, quoted
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.text import numbered_lines, whole_number
from netbuild.sources.files.values import number as to_number
from netbuild.sources.files.values import typed
from netbuild.wording import count

_VERTEX = re.compile(r'(\S+)(?:\s+(?:"((?:[^"\\]|\\.)*+|[^"]*)"|(\S+)))?')
_ENTITY = re.compile(r"&#(?:\d{1,7}|x[0-9a-fA-F]{1,6});")
_RELATION = re.compile(r'\s:\s*(\d+)(?:\s+"([^"]*)")?')
_EDGE_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_DATA_SECTIONS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def read_pajek(text: bytes) -> RawGraph:
    return _PajekReader().read(numbered_lines(text))


def _unescaped(label: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), label.replace('\\"', '"'))


class _PajekReader:
    def __init__(self) -> None:
        self.graph = RawGraph("Pajek")
        self.size: int | None = None
        self.first_mode = 0
        self.section = ""
        self.edge_sections: set[str] = set()
        self.entries = 0
        self.relation: str | None = None
        self.relations: dict[str, str] = {}
        self.columns: list[tuple[str, list[str]]] = []  # the partitions and vectors

    def read(self, lines: Iterator[tuple[int, str]]) -> RawGraph:
        for number, line in lines:
            words = line.split()
            if not words or words[0][0] in "%#":
                continue
            if words[0][0] == "*":
                self._check_matrix()
                if words[0].lower() == "*network" and self.size is not None:
                    self.graph.notes.append(f"Read only the first network; another starts on line {number}.")
                    break
                self._start_section(number, words)
            elif self.section == "*vertices":
                self._read_vertex(number, line.strip())
            elif self.section == "*matrix":
                self._read_entries(number, words)
            elif self.section in _EDGE_SECTIONS:
                self._read_edges(number, words)
            elif self.section in ("*partition", "*vector"):
                self.columns[-1][1].extend(words)
        self._check_matrix()
        if not self.edge_sections:
            raise InputError("The Pajek file has no *Edges, *Arcs or *Matrix section; it may be cut short.")
        if self.edge_sections == {"*matrix"} and not self.first_mode:
            self.graph.fold_mirrored()
        for title, cells in self.columns:
            if len(cells) == self.size:
                self.graph.describe_all(title, range(len(cells)), typed(cells))
        if self.first_mode:
            self.graph.set_kinds(self.first_mode)
        return self.graph

    def _start_section(self, number: int, words: list[str]) -> None:
        section = words[0].lower()
        if section == "*vertices" and self.section in _DATA_SECTIONS:
            return
        if section == "*vertices":
            if self.size is not None:
                raise InputError(f"Line {number}: a second *Vertices section starts in one network.")
            self.size = whole_number("".join(words[1:2]), number)
            self.first_mode = whole_number(words[2], number) if words[2:] and words[2].isdigit() else 0
            if self.first_mode >= self.size:
                self.first_mode = 0
            self.graph.number_nodes(self.size)
        elif section in _EDGE_SECTIONS:
            if self.size is None:
                raise InputError(f"Line {number}: {words[0]} comes before *Vertices.")
            self.edge_sections.add(section)
            self.entries, self.relation = 0, None
            if named := _RELATION.search(" ".join(words)):
                self.relation = self.relations.setdefault(named[1], _unescaped(named[2] or named[1]))
        elif section in ("*partition", "*vector"):
            self.columns.append((re.sub(r"\.(clu|vec)$", "", " ".join(words[1:]).strip('"')) or section[1:], []))
        elif section not in ("*network", "*description", *_DATA_SECTIONS):
            raise InputError(f"Line {number}: {quoted(words[0])} is not a Pajek section that can be read.")
        self.section = section

    def _node(self, word: str, number: int) -> int:
        node = whole_number(word, number)
        if not 1 <= node <= (self.size or 0):
            raise InputError(f"Line {number}: there is no vertex {node}; they run from 1 to {self.size}.")
        return node - 1

    def _read_vertex(self, number: int, line: str) -> None:
        match = _VERTEX.match(line)
        assert match  # the line is trimmed and not empty
        if (match[3] or "").startswith('"'):
            raise InputError(f"Line {number}: a quotation mark is never closed.")
        node = self._node(match[1], number)
        if node in self.graph.names:
            raise InputError(f"Line {number}: vertex {node + 1} is listed twice.")
        self.graph.names[node] = _unescaped(match[2] or match[3] or "")
        coordinates = [value for value in map(to_number, line[match.end() :].split()[:4]) if value is not None]
        for axis, value in zip("xy", coordinates, strict=False):
            self.graph.describe(node, axis, value)

    def _read_edges(self, number: int, words: list[str]) -> None:
        relation = self.relation
        if words[0].endswith(":"):
            relation, words = self.relations.get(words[0][:-1], words[0][:-1]), words[1:] or [""]
        is_list = self.section.endswith("list")
        if len(words) < 2 and not is_list:
            raise InputError(f"Line {number}: an edge needs two vertices; the file may be cut short.")
        source = self._node(words[0], number)
        targets = words[1:] if is_list else words[1:2]
        weight = to_number(words[2]) if len(words) > 2 and not is_list else None
        for word in targets:
            self.graph.add_edge(source, self._node(word, number), weight, relation, self.section.startswith("*arcs"))

    @property
    def _matrix_shape(self) -> tuple[int, int]:
        size = self.size or 0
        return self.first_mode or size, size - self.first_mode

    def _read_entries(self, number: int, words: list[str]) -> None:
        rows, columns = self._matrix_shape
        if self.entries + len(words) > rows * columns:
            raise InputError(f"Line {number}: the matrix has more entries than {rows} by {columns}.")
        for slot, word in enumerate(words, self.entries):
            if word != "0":
                if not is_number(word):
                    raise InputError(f"Line {number}: the matrix entry {quoted(word)} is not a number.")
                if value := to_number(word):
                    self.graph.add_edge(slot // columns, self.first_mode + slot % columns, value, self.relation)
        self.entries += len(words)

    def _check_matrix(self) -> None:
        rows, columns = self._matrix_shape
        if self.section == "*matrix" and self.entries < rows * columns:
            raise InputError(
                f"The matrix is cut short: it has {count(self.entries, 'entry', 'entries')} of {rows * columns:,}."
            )
