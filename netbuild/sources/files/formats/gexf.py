"""GEXF, Gephi's own format, in any version."""

from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.safe_xml import XmlReader


def read_gexf(text: bytes) -> RawGraph:
    reader = _GexfReader()
    reader.parse(text)
    reader.graph.note_undeclared()
    return reader.graph


class _GexfReader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.graph = RawGraph("GEXF")
        self._edge_type = "undirected"

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graph
        if tag == "edge":
            source, target = (
                self.required(tag, attributes, "source"),
                self.required(tag, attributes, "target"),
            )
            graph.add_edge(graph.place(source), graph.place(target))
            graph.directed += attributes.get("type", self._edge_type) == "directed"
            graph.weighted += "weight" in attributes
        elif tag == "node":
            node = graph.declare(self.required(tag, attributes, "id"), self.where)
            graph.names[node] = attributes.get("label", "")
        elif tag == "graph" and len(self.path) == 1:
            self._edge_type = attributes.get("defaultedgetype", self._edge_type)
            if attributes.get("mode") == "dynamic":
                graph.notes.append("The network changes over time; kept every node and edge that it ever has.")
