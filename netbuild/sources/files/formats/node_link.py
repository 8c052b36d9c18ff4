"""Node-link JSON as NetworkX, D3, Cytoscape, Graphology and vis write it, and netbuild's saved form."""

import json
import re
from collections.abc import Hashable
from itertools import compress
from operator import not_
from typing import Any

import numpy as np

from netbuild import limits
from netbuild.errors import InputError
from netbuild.graph.details import as_number
from netbuild.progress import checkpoint
from netbuild.sources.files.labels import parse_label, quoted
from netbuild.sources.files.raw_graph import RawGraph

SAVED_KEY = "netbuild_format"
SAVED_VERSION = 2

_BLOCK_BYTES = 2**22
_END_KEYS = (("source", "target"), ("from", "to"), ("src", "dst"))
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")


class _Decimal(str):
    """A number with a fraction, as it was written: the ids 1.1 and 1.10 are two nodes."""


def read_node_link(text: bytes) -> RawGraph:
    document = _load(text)
    if isinstance(document, dict) and SAVED_KEY in _fields(document.get("graph")):
        return _read_saved(document)
    nodes, edges, directed = _find_lists(document)
    graph = RawGraph("Node-link JSON")
    has_ids = _declare_nodes(graph, nodes)
    ends = [_ends(edge, number) for number, edge in enumerate(edges, 1)]
    # D3's older form refers to nodes by their place in the list.
    by_place = (
        bool(nodes)
        and all(type(end) is int and 0 <= end < len(nodes) for pair in ends for end in pair)
        and not (has_ids and any(isinstance(parse_label(str(node_id)), int) for node_id in graph.places))
    )
    for number, (source, target) in enumerate(ends, 1):
        if not by_place:
            source, target = (graph.place(_id(end, f"Edge {number}")) for end in (source, target))
        graph.add_edge(source, target)
    graph.weighted = sum(not {"weight", "value"}.isdisjoint(_fields(edge)) for edge in edges)
    graph.directed = graph.edge_count if directed else 0
    graph.note_undeclared()
    return graph


def _load(text: bytes) -> Any:
    _check_structure(text)
    try:
        return json.loads(text, parse_float=_Decimal, parse_constant=_Decimal)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and text.lstrip().startswith(b"{") and b"}\n" in text:
            return _load(b"[" + re.sub(rb"\}[ \t]*+\n\s*+\{", b"},\n{", text) + b"]")  # one record a line
        cut = error.pos >= len(error.doc.rstrip()) or error.msg.startswith("Unterminated")
        cause = "cut short" if cut else f"damaged ({error.msg.removesuffix(' at').lower()})"
        raise InputError(f"Line {error.lineno}, column {error.colno}: the JSON is {cause}.") from None
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None


def _check_structure(text: bytes) -> None:
    """Measure the depth and the number of values before any of them is built."""
    if b"\\" in text:
        text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    others = bytes(set(range(256)) - set(b'"[]{},'))
    depth = quotes = containers = commas = 0
    most = limits.MAX_NODES + limits.MAX_EDGES
    for start in range(0, len(text), _BLOCK_BYTES):
        checkpoint()
        signs = np.frombuffer(b" " + text[start : start + _BLOCK_BYTES].translate(None, others), np.uint8)
        quotes_so_far = quotes + np.cumsum(signs == ord('"'), dtype=np.int32)
        quotes = int(quotes_so_far[-1]) % 2
        signs = np.append(signs[quotes_so_far % 2 == 0], 0)
        opens, closes = np.isin(signs, list(b"[{")), np.isin(signs, list(b"]}"))
        depths = depth + np.cumsum(opens.astype(np.int8) - closes, dtype=np.int32)
        depth = int(depths[-1])
        containers += int(opens.sum())
        commas += int((signs == ord(",")).sum())
        if depths.max() > limits.MAX_NESTING:
            raise InputError(f"The JSON is nested deeper than the limit of {limits.MAX_NESTING}.")
        if containers > most + limits.MAX_NESTING or commas > 3 * most:
            raise InputError(
                f"The JSON holds more values than fit the limits of {limits.MAX_NODES:,} nodes and "
                f"{limits.MAX_EDGES:,} edges."
            )


def _fields(item: Any) -> dict[str, Any]:
    """An object's fields with keys in lower case, including those that some writers nest."""
    if not isinstance(item, dict):
        return {}
    fields: dict[str, Any] = {}
    for part in (item.get("attributes"), item.get("data"), item):
        if isinstance(part, dict):
            fields.update({key.lower(): value for key, value in part.items() if value is not None})
    return fields


def _find_lists(document: Any) -> tuple[list[Any], list[Any], bool]:
    top = _fields(document)
    directed = top.get("directed") is True or _fields(top.get("options")).get("type") == "directed"
    for inner in ("elements", "graph"):
        if not {"links", "edges", "adjacency"} & top.keys() and inner in top:
            inner_nodes, inner_edges, inner_directed = _find_lists(top[inner])
            return inner_nodes, inner_edges, directed or inner_directed
    if isinstance(document, list) and document:
        is_node = ["id" in fields and not _end_keys(fields) for fields in map(_fields, document)]
        return list(compress(document, is_node)), list(compress(document, map(not_, is_node))), False
    nodes = top.get("nodes", top.get("vertices", []))
    if isinstance(nodes, dict):
        nodes = [{**_fields(node), "id": node_id} for node_id, node in nodes.items()]
    edges = top.get("links") or top.get("edges", top.get("links"))
    rows = top.get("adjacency")
    has_rows = isinstance(rows, list) and all(isinstance(row, list) for row in rows)
    if edges is None and has_rows and isinstance(nodes, list) and len(top["adjacency"]) == len(nodes):
        edges = [[node, other] for node, row in zip(nodes, top["adjacency"], strict=True) for other in row]
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("The JSON is not a network: it needs a list of “edges” or “links”, beside its “nodes”.")
    return nodes, edges, directed


def _declare_nodes(graph: RawGraph, nodes: list[Any]) -> bool:
    """Whether the nodes have ids of their own."""
    limits.check_size(nodes=len(nodes))
    records = [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    id_key = next((key for key in ("id", "key") if records and key in records[0]), None)
    for number, fields in enumerate(records):
        where = f"Node {number + 1}"
        name = fields.get("label", fields.get("name"))
        name = _id(name, where) if isinstance(name, str | int) and str(name).strip() else None
        if id_key:
            node_id = _id(fields.get(id_key), where)
        else:
            node_id = name if name is not None and name not in graph.places else str(number)
        place = graph.declare(node_id, where)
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


def _id(value: Any, where: str) -> str:
    if type(value) is int:
        return str(value)
    if isinstance(value, dict):  # D3 replaces the ends of a link by the nodes themselves
        value = value.get("id", value.get("name"))
    if isinstance(value, list):
        value = _exact(value)
    if value is None or isinstance(value, dict) or not str(value).strip():
        raise InputError(f"{where} of the JSON lacks a node id.")
    return str(parse_label(_LONE_SURROGATE.sub("\ufffd", str(value))))


def _exact(value: Any) -> Hashable:
    if isinstance(value, list):
        return tuple(map(_exact, value))
    if not isinstance(value, str | int):
        raise InputError(f"The JSON has {quoted(json.dumps(value))} where a node id belongs.")
    return _LONE_SURROGATE.sub("\ufffd", str(value)) if isinstance(value, str) else value


def _value(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_value, value))
    if isinstance(value, dict):
        return {key: _value(part) for key, part in value.items()}
    if isinstance(value, _Decimal):
        return float(value)
    return _LONE_SURROGATE.sub("\ufffd", value) if isinstance(value, str) else value


def _read_saved(document: dict[str, Any]) -> RawGraph:
    version = _fields(document["graph"])[SAVED_KEY]
    if type(version) is not int or not 1 <= version <= SAVED_VERSION:
        raise InputError(
            f"The network was saved in format {quoted(version)}, and this netbuild reads up to format "
            f"{SAVED_VERSION}. Open it with a newer netbuild."
        )
    nodes, edges = document.get("nodes"), document.get("edges")
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise InputError("The saved network lacks its list of “nodes” or of “edges”.")
    graph = RawGraph("Saved netbuild network")
    graph.ids_are_labels = True
    graph.situation = _value(document["graph"].get("situation"))
    keys = document["graph"].get("attributes")
    names = {str(key): name for name, key in keys.items()} if isinstance(keys, dict) else {}
    graph.attributes = {name: {} for name in names.values()}
    for number, node in enumerate(nodes, 1):
        fields = node if isinstance(node, dict) else {"id": node}
        place = graph.declare(_exact(fields.get("id")), f"Node {number}")
        for key in fields.keys() & names.keys():
            graph.attributes[names[key]][place] = _value(fields[key])
    for number, edge in enumerate(edges, 1):
        source, target = (graph.place(_exact(end)) for end in _ends(edge, number))
        weight, kind = (_value(edge.get(key)) if isinstance(edge, dict) else None for key in ("weight", "type"))
        graph.add_edge(source, target, None if weight is None else as_number(weight), kind and str(kind))
    graph.note_undeclared()
    return graph
