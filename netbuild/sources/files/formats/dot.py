"""Graphviz's DOT. pydot takes 4 ms an edge and doubles its time with each nested brace, so this parses it directly."""

import html
import re
from collections.abc import Iterator
from itertools import pairwise

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import report
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.unpacking.text import line_at
from netbuild.sources.files.values import number, typed

_TOKEN = re.compile(
    rb"""(?P<skip>//[^\n]*|/\*.*?(?:\*/|\Z)|\#[^\n]*)|(?P<text>"(?:[^"\\]++|\\.)*+")
    |(?P<html><(?:[^<>]++|<[^<>]*+>)*+>)|(?P<sign>--|->|[][{}=;,:+])|(?P<word>-?[\w.\x80-\xff]+)|\S""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPES = {"\n": "", '"': '"', "\\": "\\", "n": " ", "l": " ", "r": " "}

Fields = dict[str, str]


def read_dot(text: bytes) -> RawGraph:
    return _DotReader(text).read()


class _DotReader:
    def __init__(self, text: bytes) -> None:
        self._text = text
        self._tokens = self._scan()
        self._graph = RawGraph("Graphviz DOT")
        self._nodes: dict[int, Fields] = {}
        self._offset = 0
        self._kind, self._value = next(self._tokens)

    def _scan(self) -> Iterator[tuple[str, str]]:
        """Each token's kind and text. A sign is its own kind, and a keyword too; all else is a name."""
        for seen, match in enumerate(_TOKEN.finditer(self._text), 1):
            self._offset, token = match.start(), match[0].decode()
            if not seen & 0x3FFFF:
                report("Reading the file", self._offset / len(self._text))
            if match.lastgroup == "text":
                yield "name", re.sub(r"(?s)\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[0]), token[1:-1])
            elif match.lastgroup == "html":
                yield "name", " ".join(html.unescape(re.sub(r"<[^>]*>", " ", token[1:-1])).split())
            elif match.lastgroup == "word":
                is_keyword = token.lower() in ("strict", "graph", "digraph", "subgraph", "node", "edge")
                yield token.lower() if is_keyword else "name", token
            elif match.lastgroup != "skip":
                yield token, token
        while True:
            yield "end", ""

    def _take(self, *kinds: str) -> str | None:
        if self._kind not in kinds:
            return None
        value = self._value
        self._kind, self._value = next(self._tokens)
        return value

    def _expect(self, *kinds: str) -> str:
        if (value := self._take(*kinds)) is None:
            is_cut = self._kind in ("end", '"')
            raise self._error(
                "the DOT file is cut short." if is_cut else f"{quoted(self._value)} is out of place in DOT."
            )
        while kinds == ("name",) and self._take("+"):
            value += self._take("name") or ""
        return value

    def _error(self, cause: str) -> InputError:
        return InputError(f"Line {line_at(self._text, self._offset)}: {cause}")

    def read(self) -> RawGraph:
        graph = self._graph
        self._take("strict")
        is_directed = self._expect("graph", "digraph").lower() == "digraph"
        self._take("name")
        self._block({"node": {}, "edge": {}}, 1)
        self._take(";")
        if self._kind != "end":
            raise self._error("more follows the graph; save each graph in a file of its own.")
        graph.directed = is_directed
        self._describe_nodes()
        return graph

    def _block(self, outer: dict[str, Fields], depth: int) -> list[int]:
        """The statements between braces; returns the nodes in them."""
        if depth > limits.MAX_NESTING:
            raise self._error(f"the DOT is nested deeper than the limit of {limits.MAX_NESTING}.")
        defaults = {kind: dict(fields) for kind, fields in outer.items()}
        inside: dict[int, None] = {}
        self._expect("{")
        while not self._take("}"):
            if keyword := self._take("graph", "node", "edge"):
                defaults.get(keyword.lower(), {}).update(self._fields())
            elif not self._take(";"):
                inside.update(dict.fromkeys(self._statement(defaults, depth)))
        return list(inside)

    def _statement(self, defaults: dict[str, Fields], depth: int) -> list[int]:
        groups = [self._group(defaults, depth)]
        while self._take("--", "->"):
            groups.append(self._group(defaults, depth))
        fields = self._fields()
        if len(groups) == 1:
            for node in groups[0]:
                self._nodes[node] = self._nodes[node] | fields
        for sources, targets in pairwise(groups):
            check_listed_edges(self._graph.edge_count + len(sources) * len(targets))
            for source in sources:
                for target in targets:
                    self._graph.add_described((source, target), defaults["edge"] | fields)
        return [node for group in groups for node in group]

    def _group(self, defaults: dict[str, Fields], depth: int) -> list[int]:
        """One end of an edge: a subgraph, or nodes. A setting such as `rankdir=LR` has none."""
        if self._take("subgraph"):
            self._take("name")
        if self._kind == "{":
            return self._block(defaults, depth + 1)
        nodes: list[int] = []
        while not nodes or self._take(","):
            name = self._expect("name")
            if self._take("="):
                self._expect("name")
                self._take(",")
                return []
            while self._take(":"):  # a port
                self._expect("name")
            nodes.append(self._graph.place(name))
            self._nodes.setdefault(nodes[-1], dict(defaults["node"]))
        return nodes

    def _fields(self) -> Fields:
        fields = {}
        while self._take("["):
            while not self._take("]"):
                name = self._expect("name")
                fields[name] = self._expect("name") if self._take("=") else "true"
                self._take(",", ";")
        return fields

    def _describe_nodes(self) -> None:
        graph = self._graph
        cells: dict[str, dict[int, str]] = {}
        for node, fields in self._nodes.items():
            for name, value in fields.items():
                if name == "pos":
                    for axis, part in zip("xy", value.rstrip("!").split(","), strict=False):
                        graph.describe(node, axis, number(part.strip()))
                elif value != "\\N":  # which stands for the id
                    cells.setdefault(name, {})[node] = value
        for name, known in cells.items():
            graph.describe_all(name, known, typed(list(known.values())))
        graph.names = cells.get("label", {})
