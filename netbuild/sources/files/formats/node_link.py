"""Node-link JSON as NetworkX, D3, Cytoscape, Graphology, vis and Kumu write it."""

from collections.abc import Sequence
from itertools import compress
from operator import not_
from typing import Any

from netbuild import limits
from netbuild.errors import InputError
from netbuild.progress import checkpoint
from netbuild.sources.files.formats.json_text import load, node_id, plain
from netbuild.sources.files.formats.keyed_json import read_keyed
from netbuild.sources.files.formats.saved import is_saved, read_saved
from netbuild.sources.files.labels import parse_label
from netbuild.sources.files.raw_graph import RawGraph

_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_ID_KEYS = ("id", "key", "_id")
_NAME_KEYS = ("label", "name")
_NESTS = ("attributes", "data", "position")
_NO_DETAILS = frozenset({*_NESTS, *(key for keys in _END_KEYS for key in keys)})


def read_node_link(text: bytes) -> RawGraph:
    document = load(text)
    if is_saved(document):
        return read_saved(document)
    nodes, edges, directed = _find_lists(document)
    if not edges and (keyed := read_keyed(nodes or document)):
        return keyed
    if edges is None:
        raise InputError(
            "The JSON is not a network: it needs a list of “edges” or “links” beside its “nodes”, "
            "or an entry for each person with their contacts."
        )
    graph = RawGraph("Node-link JSON")
    ends = [_ends(edge, number) for number, edge in enumerate(edges, 1)]
    has_ids = _declare_nodes(graph, nodes, ends)
    # D3's older form refers to nodes by their place in the list.
    by_place = (
        bool(nodes)
        and all(type(end) is int and 0 <= end < len(nodes) for pair in ends for end in pair)
        and not (has_ids and any(isinstance(parse_label(str(known)), int) for known in graph.places))
    )
    for number, (edge, pair) in enumerate(zip(edges, ends, strict=True), 1):
        places = pair if by_place else tuple(graph.place(node_id(end, f"Edge {number}")) for end in pair)
        if isinstance(edge, list) and len(edge) == 3:
            edge = edge[2] if isinstance(edge[2], dict) else {"type" if type(edge[2]) is str else "weight": edge[2]}
        graph.add_described(places, _details(edge, _NO_DETAILS))
    graph.directed = directed
    if directed is False and "adjacency" in _fields(document):
        graph.fold_mirrored()
    graph.note_undeclared()
    return graph


def _flat(item: Any) -> dict[str, Any]:
    """An object's fields, including those that some writers nest."""
    if not isinstance(item, dict):
        return {}
    nests = [nest for nest in _NESTS if isinstance(item.get(nest), dict)]
    fields = [*(field for nest in nests for field in item[nest].items()), *item.items()]
    return {key: value for key, value in fields if value is not None and key not in nests}


def _fields(item: Any) -> dict[str, Any]:
    return {key.lower(): value for key, value in _flat(item).items()}


def _details(item: Any, but: frozenset[str]) -> dict[str, object]:
    return {plain(key): plain(value) for key, value in _flat(item).items() if key.lower() not in but}


def _find_lists(document: Any) -> tuple[list[Any], list[Any] | None, bool | None]:
    """The nodes, the edges, and what the document says of their direction."""
    top = _fields(document)
    directed = {"directed": True, "undirected": False}.get(str(_fields(top.get("options")).get("type")))
    directed = top["directed"] if isinstance(top.get("directed"), bool) else directed
    edge_keys = [key for key in ("links", "edges", "connections") if key in top]
    for inner in ("elements", "graph"):
        if not edge_keys and "adjacency" not in top and inner in top:
            inner_nodes, inner_edges, inner_directed = _find_lists(top[inner])
            return inner_nodes, inner_edges, inner_directed if directed is None else directed
    if isinstance(document, list) and document:
        is_node = [
            not fields.keys().isdisjoint(("id", "name")) and not _end_keys(fields) for fields in map(_fields, document)
        ]
        return list(compress(document, is_node)), list(compress(document, map(not_, is_node))), None
    if (keys := _end_keys(top)) and not edge_keys:  # a table, column by column
        columns = {name: list(part.values()) if isinstance(part, dict) else part for name, part in top.items()}
        if all(isinstance(part, list) and len(part) == len(columns[keys[0]]) for part in columns.values()):
            return [], [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)], None
    nodes: Any = next((top[key] for key in ("nodes", "vertices", "elements") if key in top), [])
    if isinstance(nodes, dict):
        nodes = [{**_flat(node), "id": key} for key, node in nodes.items()]
    edges = max((top[key] for key in edge_keys), key=bool, default=None)
    rows = top.get("adjacency")
    has_rows = isinstance(rows, list) and all(isinstance(row, list) for row in rows)
    if edges is None and has_rows and isinstance(nodes, list) and len(top["adjacency"]) == len(nodes):
        edges = [
            [node, other, _flat(other)] for node, row in zip(nodes, top["adjacency"], strict=True) for other in row
        ]
    return (
        (nodes, edges if isinstance(edges, list) else None, directed) if isinstance(nodes, list) else ([], None, None)
    )


def _id_key(nodes: Sequence[Any], records: Sequence[dict[str, Any]], ends: Sequence[tuple[Any, Any]]) -> str | None:
    """The field that the edges refer to. Among equals, one of the node's own rather than of its attributes."""
    keys = [key for key in _ID_KEYS if records and key in records[0]]
    wanted = {str(end) for pair in ends[:2000] for end in pair}

    def fit(key: str) -> tuple[int, bool]:
        found = len(wanted.intersection(str(record.get(key)) for record in records))
        return found, key in keys and isinstance(nodes[0], dict) and key in nodes[0]

    names = [key for key in _NAME_KEYS if keys and all(key in record for record in records)]
    return max(keys + names, key=fit, default=None)


def _declare_nodes(graph: RawGraph, nodes: list[Any], ends: Sequence[tuple[Any, Any]]) -> bool:
    """Whether the nodes have ids of their own."""
    limits.check_size(nodes=len(nodes))
    records = [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    id_key = _id_key(nodes, records, ends)
    for number, (node, fields) in enumerate(zip(nodes, records, strict=True)):
        where = f"Node {number + 1}"
        name = fields.get("label", fields.get("name"))
        name = node_id(name, where) if isinstance(name, str | int) and str(name).strip() else None
        if id_key:
            known = node_id(fields.get(id_key), where)
        else:
            known = name if name is not None and name not in graph.places else str(number)
        place = graph.declare(known, where)
        graph.add_described((place,), _details(node, frozenset({id_key or ""})))
        if name is not None:
            graph.names[place] = name
    return id_key is not None


def _end_keys(fields: dict[str, Any]) -> tuple[str, str] | None:
    return next((keys for keys in _END_KEYS if keys[0] in fields and keys[1] in fields), None)


def _ends(edge: Any, number: int) -> tuple[Any, Any]:
    if not number & 0xFFFF:
        checkpoint()
    if isinstance(edge, list) and 2 <= len(edge) <= 3:
        return edge[0], edge[1]
    if isinstance(edge, dict) and "source" in edge and "target" in edge:
        return edge["source"], edge["target"]
    fields = _fields(edge)
    if keys := _end_keys(fields):
        return fields[keys[0]], fields[keys[1]]
    raise InputError(f"Edge {number} of the JSON has no “source” and “target”.")
