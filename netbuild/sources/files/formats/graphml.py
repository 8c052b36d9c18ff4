"""GraphML, with the labels of Gephi, igraph, Cytoscape and yEd."""

from netbuild.errors import InputError
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.safe_xml import XmlReader
from netbuild.sources.files.values import declared_value, number

_YED_LABEL = "NodeLabel"
# A node's name comes from the first of these that it has.
_NAMES = ("label", "nodelabel", "name")


def read_graphml(text: bytes) -> RawGraph:
    reader = _GraphmlReader()
    reader.parse(text)
    reader.graph.note_undeclared()
    return reader.graph


class _GraphmlReader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.graph = RawGraph("GraphML")
        self._keys: dict[str, tuple[str, str]] = {}  # each one's name and type
        self._key = "", ""  # the last one's id, and whom it is for
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._has_graph = False
        self._open: list[tuple[tuple[int, ...], dict[str, object]]] = []  # a node or an edge's ends, and its values
        self._value: list[str] = []
        self._value_of: tuple[int, str] | None = None  # the depth and the key of the value being read

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graph
        parent = self.path[-1] if self.path else ""
        if tag == "data" and parent in ("node", "edge"):
            self._start_value(attributes.get("key", ""))
        elif tag == "edge" and parent == "graph":
            ends = tuple(graph.place(self.required(tag, attributes, end)) for end in ("source", "target"))
            way = {"directed": attributes["directed"]} if "directed" in attributes else {}
            self._open.append((ends, self._defaults[tag] | way))
        elif tag == "node" and parent == "graph":
            node = graph.declare(self.required(tag, attributes, "id"), self.where)
            self._open.append(((node,), dict(self._defaults[tag])))
        elif tag == _YED_LABEL and self._open and self._open[-1][1].get(tag) is None:
            self._start_value(tag)
        elif tag == "Geometry" and self._open:
            self._open[-1][1].update({axis: number(attributes.get(axis, "")) for axis in "xy"})
        elif tag == "key":
            key = attributes.get("id", "")
            self._key = key, attributes.get("for", "all")
            self._keys[key] = attributes.get("attr.name") or key, attributes.get("attr.type", "")
        elif tag == "default" and parent == "key":
            self._start_value(self._key[0])
        elif tag == "graph" and parent == "graphml":
            if self._has_graph:
                raise InputError(f"{self.where}: a second graph starts; save each in a file of its own.")
            self._has_graph = True
            graph.directed = attributes.get("edgedefault") == "directed"
        elif tag == "hyperedge":
            raise InputError(f"{self.where}: a hyperedge cannot be read; an edge has two ends.")

    def _start_value(self, key: str) -> None:
        self._value, self._value_of = [], (len(self.path), key)

    def text(self, text: str) -> None:
        if self._value_of:
            self._value.append(text)

    def end(self, tag: str) -> None:
        if self._value_of and len(self.path) == self._value_of[0]:
            name, kind = self._keys.get(self._value_of[1], (self._value_of[1], ""))
            value, self._value_of = declared_value("".join(self._value), kind), None
            if tag == "default":
                owners = [fields for owner, fields in self._defaults.items() if self._key[1] in (owner, "all")]
            else:
                owners = [fields for _, fields in self._open[-1:]]
            for fields in owners if value is not None else ():
                fields[name] = value
        elif tag in ("node", "edge") and self.path[-1:] == ["graph"]:
            places, fields = self._open.pop()
            self.graph.add_described(places, fields)
            if tag == "node":
                named = {name.casefold(): value for name, value in fields.items()}
                self.graph.names[places[0]] = next((str(named[name]) for name in _NAMES if name in named), "")
