"""Graphviz's DOT. pydot takes 4 ms an edge and doubles its time with each nested brace, so this parses it directly."""

import html
import re
from collections import ChainMap
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise, product
from typing import NamedTuple

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import checkpoint, report
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph, check_listed_edges
from netbuild.sources.files.unpacking.text import line_at
from netbuild.sources.files.values import number, typed
from netbuild.wording import count

# Graphviz refuses a bare Mary-Jo, and splits a-1 and 2b in two. Here each is one name.
_TOKEN = re.compile(
    rb"""(?P<skip>//[^\n]*|/\*.*?(?:\*/|\Z)|\#[^\n]*)|(?P<text>"(?:[^"\\]++|\\.)*+")
    |(?P<html><(?:[^<>]++|<[^<>]*+>)*+>)|(?P<sign>--|->|[][{}=;,:+])|
    (?P<word>-?[\w.\x80-\xff]++(?:-[\w.\x80-\xff]++)*+)|\S""",
    re.DOTALL | re.VERBOSE,
)
_ESCAPE = re.compile(r"(?s)\\(.)")
_IN_QUOTES = {"\n": "", '"': '"'}  # every other backslash belongs to the text
_IN_LABELS = {"\\": "\\", "n": " ", "l": " ", "r": " "}
_ENTITY = re.compile(r"&#?\w{1,10};")

Fields = dict[str, str]


class _Subgraph:
    """It can be opened again by its name, and then still has its nodes and its defaults."""

    def __init__(self, parent: "_Subgraph | None" = None) -> None:
        self.depth: int = parent.depth + 1 if parent else 1
        self.nodes: dict[str, None] = {}
        self.named: dict[str, _Subgraph] = {}
        self.defaults: dict[str, ChainMap[str, str]] = {
            kind: parent.defaults[kind].new_child() if parent else ChainMap() for kind in ("node", "edge")
        }


class _Bundle(NamedTuple):
    """An edge from each tail to each head."""

    tails: Collection[str]
    heads: Collection[str]
    arrow: bool
    defaults: Fields
    own: Fields


def read_dot(text: bytes) -> RawGraph:
    return _DotReader(text).read()


class _DotReader:
    def __init__(self, text: bytes) -> None:
        self._text = text
        self._tokens = self._scan()
        self._title = ""
        self._nodes: dict[str, Fields] = {}
        self._bundles: list[_Bundle] = []
        self._listed = 0
        self._offset = 0
        self._kind, self._value = next(self._tokens)

    def _scan(self) -> Iterator[tuple[str, str]]:
        """Each token's kind and text. A sign is its own kind, and a keyword too; all else is a name."""
        for seen, match in enumerate(_TOKEN.finditer(self._text), 1):
            self._offset, token = match.start(), match[0].decode()
            if not seen & 0x3FFFF:
                report("Reading the file", self._offset / len(self._text))
            if match.lastgroup == "text":
                yield "name", _unescaped(token[1:-1], _IN_QUOTES)
            elif match.lastgroup == "html":
                yield "name", " ".join(re.sub(r"<[^>]*>", " ", token[1:-1]).split())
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
        is_strict = self._take("strict")
        self._expect("graph", "digraph")
        self._title = self._expect("name") if self._kind == "name" else ""
        self._block(_Subgraph())
        self._take(";")
        if self._kind != "end":
            raise self._error("more follows the graph; save each graph in a file of its own.")
        return self._graph(_without_repeats(self._bundles) if is_strict else self._bundles)

    def _block(self, subgraph: _Subgraph) -> None:
        if subgraph.depth > limits.MAX_NESTING:
            raise self._error(f"the DOT is nested deeper than the limit of {limits.MAX_NESTING}.")
        self._expect("{")
        while not self._take("}"):
            if keyword := self._take("graph", "node", "edge"):
                subgraph.defaults.get(keyword.lower(), ChainMap()).update(self._fields())
            elif not self._take(";"):
                self._statement(subgraph)

    def _statement(self, subgraph: _Subgraph) -> None:
        groups, arrows = [self._group(subgraph)], []
        while sign := self._take("--", "->"):
            arrows.append(sign == "->")
            groups.append(self._group(subgraph))
        fields = self._fields()
        if not arrows and isinstance(groups[0], list):  # a subgraph's attributes are not its nodes'
            for node in groups[0]:
                self._nodes[node].update(fields)
        for (tails, heads), arrow in zip(pairwise(groups), arrows, strict=True):
            self._listed += len(tails) * len(heads)
            check_listed_edges(self._listed)
            if tails and heads:
                self._bundles.append(
                    _Bundle(tuple(tails), tuple(heads), arrow, _flat(subgraph.defaults["edge"]), fields)
                )

    def _group(self, subgraph: _Subgraph) -> Collection[str]:
        """One end of an edge: a subgraph, or a list of nodes. A setting such as `rankdir=LR` has none."""
        if self._take("subgraph") or self._kind == "{":
            inner = _Subgraph(subgraph)
            if self._kind == "name":
                inner = subgraph.named.setdefault(self._expect("name"), inner)
            self._block(inner)
            subgraph.nodes |= inner.nodes
            return inner.nodes
        nodes: list[str] = []
        while not nodes or self._take(","):
            name = self._expect("name")
            if self._take("="):
                self._expect("name")
                self._take(",")
                return []
            while self._take(":"):  # a port
                self._expect("name")
            nodes.append(name)
            subgraph.nodes[name] = None
            if name not in self._nodes:
                self._nodes[name] = _flat(subgraph.defaults["node"])
                limits.check_size(nodes=len(self._nodes))
        return nodes

    def _fields(self) -> Fields:
        fields = {}
        while self._take("["):
            while not self._take("]"):
                name = self._expect("name")
                fields[name] = self._expect("name") if self._take("=") else "true"
                self._take(",", ";")
        return fields

    def _graph(self, bundles: Iterable[_Bundle]) -> RawGraph:
        """What is invisible only shapes the drawing, but for a node at which visible edges meet."""
        graph = RawGraph("Graphviz DOT")
        for name, fields in self._nodes.items():
            if not _is_invisible(fields):
                graph.place(name)
        invisible = 0
        for tails, heads, arrow, defaults, own in bundles:
            fields = defaults | own
            if _is_invisible(fields):
                invisible += len(tails) * len(heads)
                continue
            way = fields.pop("dir", "forward" if arrow else "none")
            if "label" in fields:
                fields["label"] = _as_drawn(fields["label"], G=self._title).strip()
            for ends in product(map(graph.place, tails), map(graph.place, heads)):
                graph.add_described(ends[::-1] if way == "back" else ends, fields, way in ("forward", "back"))
        unseen = [(invisible, "invisible tie"), (len(self._nodes) - len(graph.places), "invisible node")]
        graph.notes += [f"Dropped {count(*found)}." for found in unseen if found[0]]
        self._describe_nodes(graph)
        return graph

    def _describe_nodes(self, graph: RawGraph) -> None:
        cells: dict[str, dict[int, str]] = {}
        for node, name in enumerate(map(str, graph.places)):
            if _ENTITY.search(name):
                graph.names[node] = _without_entities(name)
            for key, value in self._nodes[name].items():
                if key == "pos":
                    for axis, part in zip("xy", value.rstrip("!").split(","), strict=False):
                        graph.describe(node, axis, number(part.strip()))
                elif value != "\\N":  # which stands for the id
                    cells.setdefault(key, {})[node] = (
                        _as_drawn(value, N=name, G=self._title) if key == "label" else value
                    )
        for key, known in cells.items():
            graph.describe_all(key, known, typed(list(known.values())))
        graph.names |= cells.get("label", {})


def _without_repeats(bundles: Iterable[_Bundle]) -> Iterable[_Bundle]:
    """In a strict graph, to list an edge again only adds to its attributes."""
    edges: dict[tuple[str, str], _Bundle] = {}
    for tails, heads, arrow, defaults, own in bundles:
        for tail, head in product(tails, heads):
            ends = (tail, head) if arrow or tail < head else (head, tail)
            if earlier := edges.get(ends):
                edges[ends] = earlier._replace(own=earlier.own | own)
            else:
                edges[ends] = _Bundle((tail,), (head,), arrow, defaults, own)
        limits.check_size(edges=len(edges))
        checkpoint()
    return edges.values()


def _flat(defaults: ChainMap[str, str]) -> Fields:
    return dict(defaults) if defaults else {}


def _is_invisible(fields: Fields) -> bool:
    return "invis" in fields.get("style", "")


def _unescaped(text: str, meanings: Fields) -> str:
    return _ESCAPE.sub(lambda escape: meanings.get(escape[1], escape[0]), text) if "\\" in text else text


def _without_entities(text: str) -> str:
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def _as_drawn(label: str, **names: str) -> str:
    """In a label, \\N stands for the node's id and \\G for the graph's."""
    return _without_entities(_unescaped(label, _IN_LABELS | names))
