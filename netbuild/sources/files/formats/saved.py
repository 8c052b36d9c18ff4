"""The network that netbuild saves, in each of its formats. Format 1 has no attributes, weights, types or situation."""

from typing import Any

from netbuild.errors import InputError
from netbuild.graph.details import as_number
from netbuild.sources.files.formats.json_text import exact, plain
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph

SAVED_KEY = "netbuild_format"
SAVED_VERSION = 2


def is_saved(document: Any) -> bool:
    return isinstance(document, dict) and isinstance(document.get("graph"), dict) and SAVED_KEY in document["graph"]


def read_saved(document: dict[str, Any]) -> RawGraph:
    version = document["graph"][SAVED_KEY]
    if type(version) is not int or not 1 <= version <= SAVED_VERSION:
        raise InputError(
            f"The network was saved in format {quoted(version)}, and this netbuild reads up to format "
            f"{SAVED_VERSION}. Open it with a newer netbuild."
        )
    nodes, edges = document.get("nodes"), document.get("edges")
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("The saved network lacks its list of “nodes” or of “edges”.")
    graph = RawGraph("Saved netbuild network")
    graph.ids_are_labels = graph.is_exact = True
    graph.situation = plain(document["graph"].get("situation"))
    keys = document["graph"].get("attributes")
    names = {str(key): name for name, key in keys.items()} if isinstance(keys, dict) else {}
    graph.attributes = {name: {} for name in names.values()}
    for number, node in enumerate(nodes, 1):
        fields = node if isinstance(node, dict) else {"id": node}
        place = graph.declare(exact(fields.get("id")), f"Node {number}")
        for key in fields.keys() & names.keys():
            graph.attributes[names[key]][place] = plain(fields[key])
    for number, edge in enumerate(edges, 1):
        if not isinstance(edge, dict) or not {"source", "target"} <= edge.keys():
            raise InputError(f"Edge {number} of the saved network has no “source” and “target”.")
        source, target = graph.place(exact(edge["source"])), graph.place(exact(edge["target"]))
        weight, kind = plain(edge.get("weight")), plain(edge.get("type"))
        graph.add_edge(source, target, None if weight is None else as_number(weight), kind and str(kind))
    graph.note_undeclared()
    return graph
