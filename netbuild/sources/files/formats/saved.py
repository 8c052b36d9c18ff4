"""The network that netbuild saves, in each of its formats.

Format 2 added attributes, weights, types and the situation; format 3 direction, repeats and rejections.
"""

from typing import Any

from netbuild.errors import InputError
from netbuild.graph.details import as_number
from netbuild.sources.files.formats.json_text import exact, plain
from netbuild.sources.files.labels import quoted
from netbuild.sources.files.raw_graph import RawGraph

SAVED_KEY = "netbuild_format"
SAVED_VERSION = 3


def is_saved(document: Any) -> bool:
    return isinstance(document, dict) and isinstance(document.get("graph"), dict) and SAVED_KEY in document["graph"]


def read_saved(document: dict[str, Any]) -> RawGraph:
    version = document["graph"][SAVED_KEY]
    if type(version) is not int or version < 1:
        raise InputError(f"The saved network gives its format as {quoted(version)}, where a whole number belongs.")
    if version > SAVED_VERSION:
        raise InputError(
            f"The network was saved in format {quoted(version)}, and this netbuild reads up to format "
            f"{SAVED_VERSION}. Open it with a newer netbuild."
        )
    nodes, edges = document.get("nodes"), document.get("edges")
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("The saved network lacks its list of “nodes” or of “edges”.")
    if not isinstance(rejections := document["graph"].get("rejections", []), list):
        raise InputError("The “rejections” of the saved network are not a list.")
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
    graph.directed = version >= 3 and document.get("directed") is True
    graph.weight_name = str(plain(document["graph"].get("weight_name")) or graph.weight_name)
    _add_rows(graph, edges, "Edge")
    _add_rows(graph, rejections, "Rejection")
    graph.note_undeclared()
    return graph


def _add_rows(graph: RawGraph, rows: list[Any], noun: str) -> None:
    for number, row in enumerate(rows, 1):
        if not isinstance(row, dict) or not {"source", "target"} <= row.keys():
            raise InputError(f"{noun} {number} of the saved network has no “source” and “target”.")
        source, target = graph.place(exact(row["source"])), graph.place(exact(row["target"]))
        weight, kind = plain(row.get("weight")), plain(row.get("type"))
        one_way = row["directed"] if isinstance(row.get("directed"), bool) else None
        weight = None if weight is None else as_number(weight)
        graph.add_edge(source, target, weight, kind and str(kind), one_way, rejected=noun == "Rejection")
