"""GraphML, with the labels of Gephi, igraph, Cytoscape and yEd."""

from netbuild.errors import InputError
from netbuild.sources.files.headers import is_weight
from netbuild.sources.files.raw_graph import RawGraph
from netbuild.sources.files.unpacking.safe_xml import XmlReader

# A node's name comes from the first of these that it has.
_NAME_RANKS = {"label": 0, "nodelabel": 1, "name": 2}


def read_graphml(text: bytes) -> RawGraph:
    reader = _GraphmlReader()
    reader.parse(text)
    reader.graph.note_undeclared()
    return reader.graph


class _GraphmlReader(XmlReader):
    def __init__(self) -> None:
        super().__init__()
        self.graph = RawGraph("GraphML")
        self._keys: dict[str, str] = {}
        self._directed = False
        self._has_graph = False
        self._open_nodes: list[int] = []
        self._name_ranks: dict[int, int] = {}
        self._name: list[str] = []
        self._name_depth: int | None = None
        self._name_rank = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        graph = self.graph
        parent = self.path[-1] if self.path else ""
        if tag == "edge" and parent == "graph":
            source, target = (
                self.required(tag, attributes, "source"),
                self.required(tag, attributes, "target"),
            )
            graph.add_edge(graph.place(source), graph.place(target))
            graph.directed += attributes.get("directed", "true" if self._directed else "") == "true"
        elif tag == "node" and parent == "graph":
            self._open_nodes.append(graph.declare(self.required(tag, attributes, "id"), self.where))
        elif tag == "data":
            key = attributes.get("key", "")
            meaning = self._keys.get(key) or key.casefold()
            if parent == "edge":
                graph.weighted += meaning == "weight"
            elif parent == "node":
                self._start_name(meaning)
        elif tag == "NodeLabel":
            self._start_name("nodelabel")
        elif tag == "key":
            name = attributes.get("attr.name", "")
            self._keys[attributes.get("id", "")] = "weight" if is_weight(name) else name.casefold()
        elif tag == "graph" and parent == "graphml":
            if self._has_graph:
                raise InputError(f"{self.where}: a second graph starts; save each in a file of its own.")
            self._has_graph = True
            self._directed = attributes.get("edgedefault") == "directed"
        elif tag == "hyperedge":
            raise InputError(f"{self.where}: a hyperedge cannot be read; an edge has two ends.")

    def _start_name(self, meaning: str) -> None:
        if meaning in _NAME_RANKS and self._open_nodes and self._name_depth is None:
            self._name, self._name_depth, self._name_rank = [], len(self.path), _NAME_RANKS[meaning]

    def text(self, text: str) -> None:
        if self._name_depth is not None:
            self._name.append(text)

    def end(self, tag: str) -> None:
        if len(self.path) == self._name_depth:
            self._name_depth = None
            node, name = self._open_nodes[-1], "".join(self._name)
            if name.strip() and self._name_rank < self._name_ranks.get(node, len(_NAME_RANKS)):
                self.graph.names[node], self._name_ranks[node] = name, self._name_rank
        elif tag == "node" and self.path[-1:] == ["graph"]:
            self._name_ranks.pop(self._open_nodes.pop(), None)
