"""GEXF, Gephi's own format, in any version."""

from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.safe_xml import XmlReader
from netbuild.sources.files.values import declared_value, number


def read_gexf(text: bytes) -> RawGraph:
    reader = _GexfReader()
    reader.parse(text)
    reader.graph.note_undeclared()
    return reader.graph


class _GexfReader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.graph = RawGraph("GEXF")
        self.graph.directed = False
        self._declaring = "node", "", ""  # whose attribute, its title and its type
        self._keys: dict[tuple[str, str], tuple[str, str]] = {}
        self._defaults: dict[str, dict[str, object]] = {"node": {}, "edge": {}}
        self._open: list[tuple[tuple[int, ...], dict[str, object]]] = []  # a node or an edge's ends, and its values

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graph
        if tag == "edge":
            ends = tuple(graph.place(self.required(tag, attributes, end)) for end in ("source", "target"))
            own = {name: attributes[name] for name in ("weight", "kind", "label") if attributes.get(name)}
            if "type" in attributes:
                own["directed"] = str(attributes["type"] == "directed")
            self._open.append((ends, self._defaults[tag] | own))
        elif tag == "node":
            node = graph.declare(self.required(tag, attributes, "id"), self.where)
            graph.names[node] = attributes.get("label", "")
            self._open.append(((node,), {"label": graph.names[node] or None} | self._defaults[tag]))
        elif tag == "attvalue" and self._open:
            places, fields = self._open[-1]
            key = attributes.get("for") or attributes.get("id", "")
            title, kind = self._keys.get(("node" if len(places) == 1 else "edge", key), (key, ""))
            fields[title] = declared_value(attributes.get("value", ""), kind)
        elif tag == "position" and self._open:
            for axis in "xy":
                self._open[-1][1].setdefault(axis, number(attributes.get(axis, "")))
        elif tag == "attributes":
            self._declaring = attributes.get("class", "node"), "", ""
        elif tag == "attribute":
            key = attributes.get("id", "")
            self._declaring = self._declaring[0], attributes.get("title") or key, attributes.get("type", "")
            self._keys[self._declaring[0], key] = self._declaring[1:]
        elif tag == "graph" and len(self.path) == 1:
            graph.directed = attributes.get("defaultedgetype") == "directed"
            if attributes.get("mode") == "dynamic":
                graph.notes.append("The network changes over time; kept every person and tie that it ever has.")

    def text(self, text: str) -> None:
        if self.path[-2:] == ["attribute", "default"]:
            owner, title, kind = self._declaring
            self._defaults.get(owner, {})[title] = declared_value(text, kind)

    def end(self, tag: str) -> None:
        if tag in ("node", "edge"):
            self.graph.add_described(*self._open.pop())
